// The subgroups of original UNIFAC, each with the SMARTS pattern that finds it.
import type { MainGroup } from "./interactions.js";

const KETONE = "[CX3;$(C([#6])[#6])]=O";
/** Also the inner oxygen of a hydroperoxide, whose outer one is then an OH. */
const ETHER = "[OX2H0;!$(O[#6]=O);!$(O[#7]);!$(OO[!#1])]";
const ESTER = "C(=O)[OX2H0;!$(O([#6]=O)[#6]=O)]";
const NO2 = "[N+](=O)[O-]";

type Subgroup = readonly [main: MainGroup, volume: number, surface: number, pattern: string];

/**
 * R and Q are those of Hansen et al., Ind. Eng. Chem. Res. 30, 2352 (1991). Where a molecule can be
 * divided in several ways, the one with the most of the earlier subgroups holds.
 */
export const SUBGROUPS = {
  H2O: ["H2O", 0.92, 1.4, "[OH2]"],
  CH3OH: ["CH3OH", 1.4311, 1.432, "[CH3][OH]"],
  HCOOH: ["COOH", 1.528, 1.532, "[CH1](=O)[OH]"],
  COOH: ["COOH", 1.3013, 1.224, "[C;$(C[#6])](=O)[OH]"],
  CH3COO: ["CCOO", 1.9031, 1.728, `[CH3]${ESTER}`],
  CH2COO: ["CCOO", 1.6764, 1.42, `[CX4H2]${ESTER}`],
  HCOO: ["HCOO", 1.242, 1.188, `[CH1]${ESTER.slice(1)}`],
  CH3CO: ["CH2CO", 1.6724, 1.488, `[CH3]${KETONE}`],
  CH2CO: ["CH2CO", 1.4457, 1.18, `[CX4H2]${KETONE}`],
  CHO: ["CHO", 0.998, 0.948, "[CX3H1;$(C[#6])]=O"],
  CH3NO2: ["CNO2", 2.0086, 1.868, `[CH3]${NO2}`],
  CH2NO2: ["CNO2", 1.7818, 1.56, `[CX4H2]${NO2}`],
  CHNO2: ["CNO2", 1.5544, 1.248, `[CX4H1]${NO2}`],
  // UNIFAC has no nitrate. Li (2014, §4.2.2) puts CHNO2 in its place.
  ONO2: ["CNO2", 1.5544, 1.248, `[OX2H0]${NO2}`],
  ACNO2: ["ACNO2", 1.4199, 1.104, `c${NO2}`],
  ACOH: ["ACOH", 0.8952, 0.68, "c[OH]"],
  CH3O: ["CH2O", 1.145, 1.088, `[CH3]${ETHER}`],
  CH2O: ["CH2O", 0.9183, 0.78, `[CX4H2]${ETHER}`],
  "CH-O": ["CH2O", 0.6908, 0.468, `[CX4H1]${ETHER}`],
  CH3NH2: ["CNH2", 1.5959, 1.544, "[CH3][NX3H2]"],
  CH2NH2: ["CNH2", 1.3692, 1.236, "[CX4H2][NX3H2]"],
  CHNH2: ["CNH2", 1.1417, 0.924, "[CX4H1][NX3H2]"],
  CH3NH: ["CNH", 1.4337, 1.244, "[CH3][NX3H1;$(N([CX4])[CX4])]"],
  CH2NH: ["CNH", 1.207, 0.936, "[CX4H2][NX3H1;$(N([CX4])[CX4])]"],
  CHNH: ["CNH", 0.9795, 0.624, "[CX4H1][NX3H1;$(N([CX4])[CX4])]"],
  ACCH3: ["ACCH2", 1.2663, 0.968, "c[CH3]"],
  ACCH2: ["ACCH2", 1.0396, 0.66, "c[CX4H2]"],
  ACCH: ["ACCH2", 0.8121, 0.348, "c[CX4H1]"],
  COO: ["COO", 1.38, 1.2, `[C;$(C[#6])]${ESTER.slice(1)}`],
  OH: ["OH", 1, 1.2, "[OX2H1]"],
  "CH2=CH": ["C=C", 1.3454, 1.176, "[CH2]=[CX3H1]"],
  "CH=CH": ["C=C", 1.1167, 0.867, "[CX3H1]=[CX3H1]"],
  "CH2=C": ["C=C", 1.1173, 0.988, "[CH2]=[CX3H0]"],
  "CH=C": ["C=C", 0.8886, 0.676, "[CX3H1]=[CX3H0]"],
  "C=C": ["C=C", 0.6605, 0.485, "[CX3H0]=[CX3H0]"],
  ACH: ["ACH", 0.5313, 0.4, "[cH1]"],
  AC: ["ACH", 0.3652, 0.12, "[cH0]"],
  CH3: ["CH2", 0.9011, 0.848, "[CX4H3]"],
  CH2: ["CH2", 0.6744, 0.54, "[CX4H2]"],
  CH: ["CH2", 0.4469, 0.228, "[CX4H1]"],
  C: ["CH2", 0.2195, 0, "[CX4H0]"],
} as const satisfies Record<string, Subgroup>;

export type Fragments = Partial<Record<keyof typeof SUBGROUPS, number>>;
