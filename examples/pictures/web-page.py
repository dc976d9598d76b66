#!/usr/bin/env python3
"""Makes docs/images/web.png: the page of oledd-web, with the demo's deck. Needs Pillow, Selenium and Chromium."""

import os
import shutil
import subprocess
import time
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.chrome.service import Service

from studio import IMAGES, running, running_demo, simulated_board


def photograph_page(url: str) -> None:
    options = webdriver.ChromeOptions()
    for flag in ["--headless", "--hide-scrollbars", "--disable-background-networking", "--window-size=1280,900",
                 *["--no-sandbox"] * (os.geteuid() == 0)]:
        options.add_argument(flag)
    with webdriver.Chrome(options=options, service=Service(shutil.which("chromedriver"))) as browser:
        browser.get(url)
        # For the pictures to arrive, and the graph to gain samples.
        time.sleep(15)
        browser.save_screenshot(str(IMAGES / "web.png"))


def main() -> None:
    with simulated_board(__doc__) as oledctl, running_demo(oledctl):
        subprocess.run([*oledctl, "set", "level", "70"], check=True)
        bridge = Path(oledctl[0]).parents[1] / "web/oledd-web"
        with running([bridge, oledctl[1], "--listen", "127.0.0.1:0"], stdout=subprocess.PIPE, text=True) as web:
            photograph_page(web.stdout.readline().split()[-1])


if __name__ == "__main__":
    main()
