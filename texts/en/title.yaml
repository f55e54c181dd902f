TLC59xxx and PCA9685 LED drivers
