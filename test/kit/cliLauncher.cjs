// Runs the bundled command. Node 20 has no compile cache, and compiling is a third of what a start costs.
const { existsSync, readFileSync, writeFileSync } = require('node:fs');
const { Script } = require('node:vm');

const filename = `${__dirname}/bundle.js`;
const cache = `${__dirname}/bundle.cache`;
const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData });
if (!cachedData) process.once('exit', () => writeFileSync(cache, script.createCachedData()));
script.runInThisContext()(require);
