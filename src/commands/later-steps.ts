import type { VersionSpec } from "../model/version.ts";
import type { Project } from "../project/project.ts";
import { OwnBuild } from "../project/setup/own-build.ts";
import { listed } from "../project/setup/proposal.ts";
import type { Diagnostic } from "../source/diagnostic.ts";

/** For an image that is not its dump: what the project's own build does to it after the toolchain. */
export function laterSteps({ survey, folder }: Project, spec: VersionSpec): Diagnostic[] {
  const programs = new OwnBuild(survey, folder)
    .ofProject()
    .builds.filter(({ modules }) => modules.every(({ source }) => spec.entries.includes(source)))
    .flatMap((build) => build.laterSteps);
  if (programs.length === 0) return [];
  return [
    {
      message: `the build of ${spec.name} goes on to run ${listed([...new Set(programs)])} on the linked image, which diffmin does not`,
      hint: 'Bytes that this writes will differ. To check the finished file, give the tree its "external" command and run `diffmin verify --external`.',
    },
  ];
}
