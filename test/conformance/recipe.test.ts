import { execSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { transcripts } from "../recipe/transcripts.ts";
import { scratch } from "../support/scratch.ts";

test.each(Object.entries(transcripts))(
  "bash and make agree on %s",
  (_, { files, command, calls }) => {
    const bin = scratch({ tool: '#!/bin/sh\nIFS="|"\nprintf "%s\\n" "$*" >> "$0.log"\n' });
    chmodSync(`${bin}/tool`, 0o755);
    execSync(command, {
      cwd: scratch(files),
      env: { PATH: `${bin}:${process.env.PATH}` },
      stdio: "pipe",
    });
    expect(readFileSync(`${bin}/tool.log`, "utf8").split("\n").slice(0, -1)).toEqual(calls);
  },
);
