"""Opens a page in a real browser."""

import contextlib
import os
import shutil
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.chrome.service import Service


@contextlib.contextmanager
def opened(path):
    """The page must load nothing else, and log no error."""
    options = webdriver.ChromeOptions()
    for flag in ["--headless=new", "--disable-background-networking", "--disable-dev-shm-usage",
                 "--disable-component-update", *["--no-sandbox"] * (os.geteuid() == 0)]:
        options.add_argument(flag)
    with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as page:
        page.get(Path(path).resolve().as_uri())
        yield page
        assert page.get_log("browser") == []
        assert page.execute_script("return performance.getEntriesByType('resource')") == []
