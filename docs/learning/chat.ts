// Asks a chat model for each trader's price, over the OpenAI-compatible HTTP interface.
// Set OPENAI_BASE_URL, such as http://127.0.0.1:8080/v1, and OPENAI_API_KEY if the server wants one.
// Try: chainmarket run --agent ./chat.ts:model=NAME --size 10 --cache answers --time-limit 120
import { defineAgent, everyPeriod, type MarketRules, type Trader } from 'chainmarket/sdk';
import { z } from 'zod';

const params = z.object({
  model: z.string().default('default').describe("the server's name for the model"),
  timeout: z.number().positive().default(30).describe('seconds for one request'),
  retries: z.int().min(0).default(2).describe('further requests after one that fails'),
});
type Params = z.output<typeof params>;

const completion = z.object({
  choices: z.array(z.object({ message: z.object({ content: z.string().nullish() }) })).min(1),
});

/** The same trader gets the same question in every play, so the cache can answer it. */
const promptFor = ({ side, value, arrival, departure }: Trader, { visibility }: MarketRules): string =>
  `You are a ${side} of one item in a double auction with ${visibility} bids. ` +
  `The item ${side === 'buyer' ? 'is worth' : 'costs you'} ${value.toPrecision(6)}, and you can wait ${departure - arrival} periods. ` +
  `What do you ${side === 'buyer' ? 'bid' : 'ask'}, to earn the most? Reply with a number alone.`;

/** Gives the model's reply. Its error quotes neither the server nor `fetch`, since either may repeat the key. */
async function ask(prompt: string, { model, timeout, retries }: Params): Promise<string> {
  const { OPENAI_BASE_URL: address, OPENAI_API_KEY: key } = process.env;
  if (!address) throw new Error('set OPENAI_BASE_URL to the address of a chat server.');
  for (let attempt = 0; ; attempt++) {
    let problem: string;
    let mayPass = true;
    try {
      const response = await fetch(`${address.replace(/\/$/, '')}/chat/completions`, {
        method: 'POST',
        headers: { 'Content-Type': 'application/json', ...(key && { Authorization: `Bearer ${key}` }) },
        body: JSON.stringify({ model, messages: [{ role: 'user', content: prompt }] }),
        signal: AbortSignal.timeout(timeout * 1000),
      });
      const body = await response.text();
      if (response.ok) return completion.parse(JSON.parse(body)).choices[0].message.content ?? '';
      problem = `status ${response.status}`;
      mayPass = response.status === 429 || response.status >= 500;
    } catch (error) {
      const { name, cause } = error as Error & { cause?: { code?: string } };
      problem = cause?.code ?? name;
    }
    if (!mayPass || attempt === retries) throw new Error(`the chat server gave no answer (${problem}).`);
    await new Promise((resume) => setTimeout(resume, 500 * 2 ** attempt));
  }
}

const numberIn = (reply: string): number | null =>
  /^\s*\$?\d{1,99}(\.\d+)?\.?\s*$/.test(reply) ? parseFloat(reply.replace('$', '')) : null;

export default defineAgent({
  name: 'chat',
  description: 'Asks a chat model what to bid, and tells the truth if the reply makes no sense.',
  params,
  create({ params, cached }) {
    let hasWarned = false;

    async function priceFor(trader: Trader, rules: MarketRules): Promise<number> {
      const prompt = promptFor(trader, rules);
      // Nonsense is stored too, as null. Asking again would give another market.
      const price = await cached([params.model, prompt], async () => numberIn(await ask(prompt, params)));
      if (price !== null && price >= trader.value / 2 && price <= trader.value * 2) return price;
      if (!hasWarned) console.error('chat: a reply made no sense, so its trader tells the truth.');
      hasWarned = true;
      return trader.value;
    }

    return everyPeriod(({ arrivals }, { rules }) =>
      Promise.all(
        arrivals.map(async (trader) => ({
          trader: trader.id,
          departure: trader.departure,
          value: await priceFor(trader, rules),
        })),
      ),
    );
  },
});
