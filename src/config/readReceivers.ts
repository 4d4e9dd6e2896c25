import type { Receiver } from '../notifications/receivers.js';
import type { Variables } from './Variables.js';

const WEBHOOK = 'ROLECALL_WEBHOOK_URL';
const SECRET = 'ROLECALL_WEBHOOK_SECRET';

export function readReceivers(variables: Variables): Receiver[] {
  const webhook = variables.secureUrl(WEBHOOK, 'https://hooks.example.com/rolecall');
  const slack = variables.secureUrl('ROLECALL_SLACK_WEBHOOK_URL', 'https://hooks.slack.com/services/…');
  const secret = variables.text(SECRET);
  if (variables.text(WEBHOOK) && !secret) variables.problem(SECRET, `is not set, and ${WEBHOOK} needs it.`);
  if (secret && !variables.text(WEBHOOK)) variables.problem(WEBHOOK, `is not set, although ${SECRET} is.`);
  const digits = secret?.replace(/^whsec_/, '');
  if (
    digits !== undefined &&
    (digits.length < 16 || Buffer.from(digits, 'base64').toString('base64') !== digits)
  ) {
    variables.problem(
      SECRET,
      'must be whsec_ followed by base64, such as the output of `openssl rand -base64 32`.',
    );
  }
  return [
    ...(webhook && secret ? [{ name: 'webhook', url: webhook.href, secret } as const] : []),
    ...(slack ? [{ name: 'slack', url: slack.href } as const] : []),
  ];
}
