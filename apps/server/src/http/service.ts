// What the routes share.
import type { Follower, Jobs } from "@stagesat/jobs";
import type { Settings } from "../flags.js";
import type { Shutdown } from "./shutdown.js";

export interface Service {
  readonly jobs: Jobs;
  readonly follower: Follower;
  readonly shutdown: Shutdown;
  readonly settings: Settings;
}
