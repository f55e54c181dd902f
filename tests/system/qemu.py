"""Debian's kernel under QEMU, with this machine's files as its read-only root."""

import os
from pathlib import Path
import shlex
import shutil
import subprocess

from ..project import ROOT
from .instance import SYSTEM_PATH, run, tool

KERNEL = ROOT / ".work" / "kernel"
MODULES = ("virtio_pci", "9pnet_virtio", "9p", "i2c-dev", "vhci-hcd", "i2c-tiny-usb")

INIT = """#!/busybox sh
{insmod}
/busybox mkdir /host
/busybox mount -t 9p -o trans=virtio,msize=262144,cache=loose,ro host /host
/busybox mount -t devtmpfs dev /host/dev
/busybox mount -t sysfs sys /host/sys
/busybox mount -t proc proc /host/proc
PATH={path} /busybox chroot /host {command}
/busybox poweroff -f
"""


def module_files(name):
    """Return the files of a kernel module and of those it needs, in order."""
    (version,) = os.listdir(KERNEL / "lib" / "modules")
    lines = run(tool("modprobe"), "-d", KERNEL, "-S", version, "--show-depends", name)
    return [Path(w[1]) for w in map(str.split, lines.splitlines()) if w[0] == "insmod"]


def boot(folder, command, stub_addresses):
    """Run a command in the guest, and return what its console showed."""
    assert KERNEL.is_dir(), "the kernel is missing; scripts/fetch_kernel gets it"
    names = (*MODULES, "i2c-stub")
    files = dict.fromkeys(file for name in names for file in module_files(name))
    insmod = "\n".join(f"/busybox insmod /{file.name}" for file in files)
    insmod += f" chip_addr={','.join(map(hex, stub_addresses))}"

    for file in (*files, tool("busybox")):
        shutil.copy(file, folder)
    script = INIT.format(insmod=insmod, path=SYSTEM_PATH, command=shlex.join(command))
    (folder / "init").write_text(script)
    (folder / "init").chmod(0o755)
    content = "\n".join(os.listdir(folder)).encode()
    archive = (tool("cpio"), "--create", "--format=newc", "--file=initrd")
    subprocess.run(archive, input=content, cwd=folder, check=True)

    (image,) = KERNEL.glob("boot/vmlinuz-*")
    share = (
        "local,path=/,mount_tag=host,security_model=none,readonly=on,multidevs=remap"
    )
    return run(
        *(tool("qemu-system-x86_64"), "-accel", "tcg", "-cpu", "max", "-m", "512"),
        *("-nic", "none", "-display", "none", "-serial", "stdio", "-no-reboot"),
        *("-kernel", image, "-initrd", folder / "initrd", "-virtfs", share),
        *("-append", "console=ttyS0 loglevel=1 panic=-1"),
    )
