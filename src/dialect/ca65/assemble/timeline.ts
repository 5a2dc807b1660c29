export * from "../../timeline.ts";
