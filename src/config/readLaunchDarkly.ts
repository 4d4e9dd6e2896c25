import type { TransportOptions } from '../launchdarkly/Transport.js';
import type { Variables } from './Variables.js';

const DEFAULT_HOST = 'https://app.launchdarkly.com';

export function readLaunchDarkly(variables: Variables): TransportOptions {
  return {
    token: readToken(variables) ?? '',
    origin: readOrigin(variables) ?? DEFAULT_HOST,
    httpsProxy: readProxy(variables),
    noProxy: variables.text('NO_PROXY') ?? variables.text('no_proxy'),
  };
}

function readToken(variables: Variables): string | undefined {
  const names = ['LAUNCHDARKLY_ACCESS_TOKEN', 'LD_ACCESS_TOKEN'] as const;
  const name = names.find((each) => variables.text(each)) ?? names[0];
  const token = variables.text(name);
  const remedy = 'Create an API access token in LaunchDarkly, under Organization settings > Authorization.';
  if (token === undefined) {
    return variables.problem(name, `is not set. ${remedy} To try Rolecall without one, run the demo.`);
  }
  if (/^(sdk|mob)-/.test(token)) {
    return variables.problem(name, `is an SDK or mobile key, which cannot manage members. ${remedy}`);
  }
  if (!/^[!-~]+$/.test(token)) {
    return variables.problem(name, 'must be the token alone, without "Bearer" or spaces.');
  }
  return token;
}

function readOrigin(variables: Variables): string | undefined {
  const name = 'LAUNCHDARKLY_API_HOST';
  const url = variables.secureUrl(name, DEFAULT_HOST);
  if (!url || /^\/(api\/v2\/?)?$/.test(url.pathname + url.search)) return url?.origin;
  return variables.problem(name, `must be a host without a path, such as ${DEFAULT_HOST}.`);
}

function readProxy(variables: Variables): string | undefined {
  const text = variables.text('HTTPS_PROXY') ?? variables.text('https_proxy');
  if (text === undefined) return undefined;
  const url = URL.parse(text.includes('://') ? text : `http://${text}`);
  if (url && ['http:', 'https:'].includes(url.protocol)) return url.href;
  return variables.problem('HTTPS_PROXY', 'must be an address such as http://proxy.example.com:3128.');
}
