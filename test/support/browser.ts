import { chromium } from 'playwright-core';
import { findTool } from './tools.js';

/** The system's Chromium, headless and kept off the network. The caller closes it. */
export function openBrowser() {
  return chromium.launch({
    executablePath: findTool('chromium'),
    args: ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-sync'],
  });
}
