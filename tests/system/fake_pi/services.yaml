edit_boot_partition:
  fields:
    i2c_arm:
      selector:
        boolean:
    i2c_dev:
      selector:
        boolean:
reboot:
wire:
  fields:
    model:
      required: true
      example: pca9685
    address:
      required: true
      example: 0x40
hold_low:
  fields:
    line:
      selector:
        select:
          options: [SDA, SCL]
look:
