// Runs the scripts on stdin, each in a session of its own, and prints a line with the replies to each.
import { text } from "node:stream/consumers";
import { Session } from "../dist/index.js";

const LONGEST_REPLY = 200;

for (const { commands, options } of JSON.parse(await text(process.stdin))) {
  const replies = [];
  const stdout = (reply) => replies.push(reply.slice(0, LONGEST_REPLY));
  const session = new Session({ ...options, interactive: true, stdout });
  await session.write(commands.join("\n"));
  await session.end();
  await new Promise((resolve) => process.stdout.write(`${JSON.stringify(replies)}\n`, resolve));
}
