import { parentPort, workerData } from "node:worker_threads";
import { serve } from "./analysis/channel.ts";
import { diskWorkspace, type WorkspaceRequest } from "./analysis/workspace.ts";

if (parentPort) serve(parentPort, diskWorkspace(workerData as WorkspaceRequest));
