import { expect, it } from 'vitest';
import { checkSettings } from './load-settings.js';
import { webhookUrl } from '@csvmill/destinations';

it.each([
  ['http://me:hidden%@receiver/', 'write a % as %25'],
  ['http://hidden%zz@receiver/', 'write a % as %25'],
  ['http://me:hidden%ff@receiver/', 'write a % as %25'],
  ['http://me:12#hidden@receiver/', 'as %23'],
  ['http://me:hidden/1@receiver/', 'percent-encoded'],
  ['http://receiver:0/hidden', 'port 0'],
  ['https://receiver:06000/hidden', 'another port'],
  ['http://receiver:65536/hidden', 'expected an http or https URL'],
  ['ftp://receiver/hidden', 'expected an http or https URL'],
  ['http://224.0.0.1/hidden', 'one machine'],
  ['http://[FF02::1]/hidden', 'one machine'],
])('refuses %s with a remedy, and without quoting it', (webhook, remedy) => {
  expect(() => checkSettings({ webhook })).toThrow(remedy);
  expect(() => checkSettings({ webhook })).not.toThrow('hidden');
});

it.each([
  'https://receiver',
  'HTTP://me:100%25@receiver:8080/a@b?share=100%',
  'http://[::1]:8080/#part',
  'http://224.example/',
])('takes %s', (webhook) => {
  expect(checkSettings({ webhook }).webhook).toBe(webhook);
});

it('refuses the same ports as fetch', async () => {
  // It stands in for the network, so nothing is sent.
  const dispatcher = {
    dispatch() {
      throw new Error('allowed');
    },
  };
  // The highest blocked port is 10080.
  for (let port = 1; port <= 10_100; port++) {
    const url = `http://receiver.invalid:${port}/`;
    const cause = await fetch(url, { dispatcher }).catch((error) => error.cause.message);
    expect(cause, url).toBe(webhookUrl.safeParse(url).success ? 'allowed' : 'bad port');
  }
});
