// A clausecheck adapter: one JSON-RPC request a line on stdin, one reply a line on stdout.
//
// Put a call to your system in checkPrice. To add a method, write a function (it may be async) and
// name it in PRODUCTS. `clausecheck schema` prints every method's parameters and result.

import { createInterface } from "node:readline";

console.log = console.info = console.debug = console.error; // stdout is for replies alone

// Throw this for a request that your system does not cover. It is neither passed nor failed.
class Unsupported extends Error {}

// A stand-in for your system. Prices arrive as text: keep them out of floats.
function checkPrice({ price }) {
  const [digits, exponent = 0] = (price === "cabinet" ? "0.001" : price).split(/e/i);
  const [whole, fraction = ""] = digits.split(".");
  const dollar = 10n ** 80n; // finer than any price that is sent
  const units = BigInt(whole + fraction) * 10n ** BigInt(80 - fraction.length + Number(exponent));
  if (units === dollar / 1000n || (units > 0n && units % (dollar / 100n) === 0n)) {
    return { valid: true, premium: String((units * 1000n) / dollar), currency: "USD" };
  }
  return { valid: false };
}

const PRODUCTS = {
  crude: { check_price: checkPrice },
};

function describe() {
  return {
    protocol: 1,
    name: "my system",
    version: "0.1",
    products: Object.fromEntries(Object.entries(PRODUCTS).map(([name, methods]) => [name, Object.keys(methods)])),
    options: [],
  };
}

async function answer(method, params) {
  if (method === "describe") return { result: describe() };
  const handler = PRODUCTS[params.product]?.[method];
  if (!handler) return { error: { code: -32601, message: `no method ${method} for this product` } };
  try {
    return { result: await handler(params) };
  } catch (error) {
    if (error instanceof Unsupported) return { error: { code: -32001, message: error.message } };
    console.error(error);
    return { error: { code: -32603, message: String(error) } };
  }
}

for await (const line of createInterface({ input: process.stdin })) {
  const { id, method, params = {} } = JSON.parse(line);
  process.stdout.write(`${JSON.stringify({ jsonrpc: "2.0", id, ...(await answer(method, params)) })}\n`);
}
