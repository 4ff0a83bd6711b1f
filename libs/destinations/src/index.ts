export * from './destination.js';
export * from './destinations.js';
export { emailAddress } from './email.js';
export { smtpUrl } from './smtp-url.js';
export { callWebhook } from './webhook.js';
export { addressFaultOf, webhookUrl } from './webhook-url.js';
