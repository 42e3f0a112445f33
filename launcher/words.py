"""What the window says, in English and Russian. relkit's catalogues cannot be read so early."""

WORDS = {
    "first": (
        "Setting up. This is needed once, uses the internet and takes a few minutes.",
        "Идёт установка. Она нужна один раз, требует интернета и занимает несколько минут.",
    ),
    "environment": ("[1/4] Preparing the folder .venv", "[1/4] Подготовка папки .venv"),
    "installer": ("[2/4] Downloading the installer", "[2/4] Загрузка установщика"),
    "packages": (
        "[3/4] Downloading and installing the packages",
        "[3/4] Загрузка и установка пакетов",
    ),
    "trial": ("[4/4] Checking that they work", "[4/4] Проверка установки"),
    "extra": ("Installing what `{extra}` needs ", "Установка пакетов для команды `{extra}` "),
    "failed": ("The setup did not finish.", "Установка не завершена."),
    "log": ("The details are in {log}", "Подробности — в файле {log}"),
    "busy": (
        "It is already running in another window. Wait for that one.",
        "Она уже идёт в другом окне. Дождитесь её окончания.",
    ),
    "no venv": (
        "This Python lacks its venv package. On Ubuntu or Debian, run\n"
        "    sudo apt install python3-venv\nand start again.",
        "В этом Python нет пакета venv. В Ubuntu или Debian выполните команду\n"
        "    sudo apt install python3-venv\nи повторите запуск.",
    ),
    "disk": (
        "The disk is too full. Free 1.5 GB, or move this folder to another disk, and start again.",
        "На диске мало места. Освободите 1,5 ГБ или перенесите эту папку на другой диск\n"
        "и повторите запуск.",
    ),
    "long path": (
        "The path to this folder is too long. Move it nearer the top of the disk,\n"
        "say to C:\\relkit, and start again.",
        "Путь к этой папке слишком длинный. Перенесите её ближе к корню диска,\n"
        "например в C:\\relkit, и повторите запуск.",
    ),
    "denied": (
        "A file cannot be written. Close JupyterLab if it is running, or move this folder\n"
        "to one of your own, and start again. An antivirus can cause this too.",
        "Не удаётся записать файл. Закройте JupyterLab, если он запущен, или перенесите эту\n"
        "папку в свою личную и повторите запуск. Мешать может и антивирус.",
    ),
    "certificate": (
        "The package server's certificate was refused. Check the computer's date, or try another\n"
        "network: a proxy or an antivirus may be in the way.",
        "Сертификат сервера пакетов не прошёл проверку. Проверьте дату на компьютере или\n"
        "подключитесь к другой сети: мешать может прокси-сервер или антивирус.",
    ),
    "network": (
        "The package server cannot be reached. Check the network, or try another, and start again.",
        "Нет связи с сервером пакетов. Проверьте интернет или подключитесь к другой сети\n"
        "и повторите запуск.",
    ),
    "no wheel": (
        "A package has no ready build for this Python ({python}).\n"
        "Install 64-bit Python 3.11-3.14 from python.org, and start again.\n"
        "On Windows with an ARM processor, take the x64 installer. A Mac needs macOS 13 or newer.",
        "У одного из пакетов нет готовой сборки для этого Python ({python}).\n"
        "Установите 64-разрядный Python 3.11–3.14 с сайта python.org и повторите запуск.\n"
        "Для Windows на процессоре ARM берите установщик x64. На Mac нужна macOS 13 или новее.",
    ),
    "library": (
        "Windows could not load a library. Install Microsoft Visual C++ Redistributable (x64),\n"
        "and start again. An antivirus can cause this too.",
        "Windows не удалось загрузить библиотеку. Установите Microsoft Visual C++ Redistributable\n"
        "(x64) и повторите запуск. Мешать может и антивирус.",
    ),
    "unknown": (
        "Start again. If that does not help, show this message to your instructor.",
        "Повторите запуск. Если это не поможет, покажите это сообщение преподавателю.",
    ),
}
