"""Chromium, with the means to see a page as a phone or a printer would."""

import base64
import io
import os
import shutil
import unicodedata
from contextlib import contextmanager

from pypdf import PdfReader
from selenium import webdriver

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
DRIVER = shutil.which("chromedriver")
PAPER = {"A4": (8.27, 11.69), "Letter": (8.5, 11)}
A4_WIDTH = 703  # in pixels, within the margins
_FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
    " --disable-component-update --disable-sync"
)
# Each piece of text that reaches past the screen's edge, or out of its own cell, item or drawing.
_CUT_OFF = """
const [width] = arguments, found = [], range = document.createRange();
const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
while (walker.nextNode()) {
  const node = walker.currentNode;
  if (!node.data.trim()) continue;
  const holder = node.parentElement.closest("svg, td, th, li, section, header");
  const box = holder.getBoundingClientRect();
  range.selectNodeContents(node);
  const isOut = r => r.left < Math.max(box.left, 0) - 1 || r.right > Math.min(box.right, width) + 1
    || r.bottom > box.bottom + 3;
  if ([...range.getClientRects()].some(isOut)) found.push(node.data);
}
if (document.documentElement.scrollWidth > width) found.push("the page scrolls sideways");
return found;
"""


class Browser:
    def __init__(self, driver):
        self.driver = driver

    def show(self, path, width, media="screen"):
        self.width = width
        metrics = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": width < 500}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
        self.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": media})
        self.driver.get(path.as_uri())

    def cut_off(self):
        return self.driver.execute_script(_CUT_OFF, self.width)

    def text(self):
        return self.driver.execute_script("return document.body.innerText")

    def count(self, selector):
        return self.driver.execute_script(
            "return document.querySelectorAll(arguments[0]).length", selector
        )

    def print(self, path, paper):
        """The text of each sheet, without its spaces and line breaks."""
        self.show(path, 1000, media="")
        width, height = PAPER[paper]
        options = {"paperWidth": width, "paperHeight": height}
        pdf = base64.b64decode(self.driver.execute_cdp_cmd("Page.printToPDF", options)["data"])
        texts = (page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages)
        return ["".join(unicodedata.normalize("NFKC", text).split()) for text in texts]


@contextmanager
def start_browser():
    options = webdriver.ChromeOptions()
    options.binary_location = CHROMIUM
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0  # as whom it starts only unprotected
    for flag in [*_FLAGS.split(), *["--no-sandbox"] * is_root]:
        options.add_argument(flag)
    with webdriver.Chrome(options, webdriver.ChromeService(DRIVER)) as driver:
        yield Browser(driver)
