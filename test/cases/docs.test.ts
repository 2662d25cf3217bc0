// The manual's examples, each as a process of the built package.
import { itRunsExamplesOf, PAGES } from "../support/docs.js";

itRunsExamplesOf(PAGES.filter((page) => page !== "README.md"));
