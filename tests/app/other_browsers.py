"""Browsers as Selenium drivers, since Playwright drives only its own Firefox and WebKit.

A test module that imports `chromium`, `firefox` or `webkit` has them as fixtures.
"""

import os
import subprocess
import warnings

import pytest
from selenium import webdriver

from tests.kit.tools import tool


@pytest.fixture(scope="module")
def chromium():
    options = webdriver.ChromeOptions()
    options.binary_location = tool("chromium")
    options.add_argument("--headless")
    options.add_argument("--disable-component-update")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    with webdriver.Chrome(options, webdriver.ChromeService(tool("chromedriver"))) as driver:
        yield driver


@pytest.fixture(scope="module")
def firefox():
    options = webdriver.FirefoxOptions()
    options.binary_location = tool("firefox")
    options.add_argument("-headless")
    with webdriver.Firefox(options, webdriver.FirefoxService(tool("geckodriver"))) as driver:
        yield driver


@pytest.fixture(scope="module")
def webkit():
    """Safari's engine. It cannot run without a screen, so it gets a virtual one."""
    program = tool("WebKitWebDriver")
    command = [tool("Xvfb"), "-displayfd", "1", "-screen", "0", "1600x1200x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as screen:
        try:
            display = {"DISPLAY": f":{screen.stdout.readline().strip()}", "GDK_BACKEND": "x11"}
            # With no graphics card, compositing the busy bar takes the cores that Python needs.
            display["WEBKIT_DISABLE_COMPOSITING_MODE"] = "1"
            service = webdriver.WebKitGTKService(program, env=os.environ | display)
            # Selenium warns of its own use of a setting.
            with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
                driver = webdriver.WebKitGTK(webdriver.WebKitGTKOptions(), service)
            with driver:
                yield driver
        finally:
            screen.terminate()
