// What the system says of a server's solver processes.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { skip } from "@stagesat/testing";

export const HAS_PROC =
  existsSync("/proc/self/status") || skip("the tests that look at processes", "there is no /proc");

/** A field of a process's status, or nothing if the process is gone. */
function statusOf(pid, field) {
  try {
    return new RegExp(`^${field}:\\s*(\\S+)`, "m").exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1];
  } catch {
    return undefined;
  }
}

/** One that has ended, and only waits to be reaped, is not alive. */
export const isAlive = (pid) => ![undefined, "Z", "X"].includes(statusOf(pid, "State"));

export const childrenOf = ({ pid }) =>
  readdirSync("/proc")
    .filter((name) => /^\d+$/.test(name) && statusOf(name, "PPid") === `${pid}` && isAlive(name))
    .map(Number);
