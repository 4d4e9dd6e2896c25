// The floor for queries: it adds the token and passes the bytes on.
import { createServer } from 'node:http';
import { Pool } from 'undici';
import { announce } from '../kit/announce.js';

const [url = '', token] = process.argv.slice(2);
const pool = new Pool(url, { connections: 64 });

announce(
  createServer(({ url: path = '/' }, response) => {
    pool
      .stream({ path, method: 'GET', headers: { authorization: token } }, ({ statusCode }) =>
        response.writeHead(statusCode),
      )
      .catch(() => response.destroy());
  }),
);
