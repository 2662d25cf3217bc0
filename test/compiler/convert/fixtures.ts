// A small mechanism in each dialect that uses most of what the dialect has, with a scenario for it.

const RXN = `.MECHANISM smog
.SPECIES
A-PINENE C10H16 CAS=80-56-8 NAME="alpha pinene"
RO2-R.   C=1
LIMONENE C10H16
NXOY
.CON
M    1e6
O2   2.09e5
H2O  2e4
CH4  1.75
SEED
.STS
= O*1D2
.ACT
CO  0.2
.INPUT
KWALL UNIT=/s DEFAULT=1e-5
K-HET UNIT=/s
.PHOTOLYSIS
NO2 L=1.165e-2 M=0.244 N=0.267
.LET
RSUM = [RO2-R.] + [HO2.]
.RXN
1)    PF=NO2            ; NO2 + HV = NO + O3P
2)    5.68e-34 0 -2.8   ; O3P + O2 + M = O3 + M
3)    1.8e-12 2.722     ; O3 + NO = NO2 + O2
4)    FALLOFF           ; HO. + NO2 = HNO3
        2.43e-30 0 -3.1
        1.67e-11 0 -2.1
        0.6 1.0
5)    K0+K3M/1+K3M/K2   ; HO. + HNO3 = H2O + NO2
        7.2e-15 -1.56
        4.1e-16 -2.862
        1.9e-33 -1.441
6)    K1+K2[M]          ; HO. + CO = HO2.
        1.3e-13
        3.19e-33
7)    PF=O3-O1D QY=0.9  ; O3 + HV = O*1D2 + O2
8)    2.2e-10           ; O*1D2 + H2O = #2 HO.
9)    2.09e-11 -0.189   ; O*1D2 + M = O3P + M
a/1)  1.21e-11 -0.882   ; A-PINENE + HO. = #0.75 RO2-R. + #-0.5 XC + #0.25 xHCHO + #0.1 XHCHO
10)   2.7e-12 -0.715    ; RO2-R. + NO = NO2 + HO2.
11)   SAMEK 10          ; HO2. + NO = NO2 + HO.
11)   2.15e-12 3.448    ; HO. + CH4 = RO2-R. + H2O
12)   2e-13*EXP(365/TEMP)*RSUM ; RO2-R. = xHCHO
13)   KWALL             ; HNO3 =
14)   0.5*'K-HET'       ; NO2 = #0.5 HNO3
15)   1e5               ; #1 = NO
16)   1e-40             ; xHCHO + O2 + H2O + SEED = XHCHO
.CONDENSE TREF=308 DH=71128
LOW  MW=170 KOM=0.171
.YIELD BASIS=mass
a/1) #0.038 LOW
.ASSIGN
LIMONENE = #1.5 A-PINENE
.FAMILY
NOx = NO + NO2
.COUNTER
LPIN = LOSS A-PINENE
`;

const KPP = `#DEFVAR
  NO = N + O; NO2 = N + 2O; O3 = 3O; END = IGNORE; RR = 2C + IGNORE; CH4 = C + 4H;
  A_VERY_LONG_NAME_OF_A_SPECIES_ONE = IGNORE; A_VERY_LONG_NAME_OF_A_SPECIES_TWO = IGNORE;
#DEFFIX
  AIR = IGNORE; O2 = 2O; A_FIXED_SPECIES_WITH_A_LONG_NAME = 2N + O;
#EQUATIONS
<J1> NO2 + hv = NO + O3 : 0.48*(SUN/60.0);
<R2> NO + O3 = NO2 + O2 : ARR_ab(1.8e-12, 1370.0);
<R3> NO2 + O3 = END : FALL(2.8e-35, 0.0, -3.5, 2.0e-17, 0.0, 0.2, 0.45);
<R4> END + AIR = RR + 0.333333333 NO2 : EP3(1.0e-24, -600.0, 2.59e-54, 0.0);
<R5> RR + A_FIXED_SPECIES_WITH_A_LONG_NAME = A_VERY_LONG_NAME_OF_A_SPECIES_ONE - 0.1 CH4 : KX*C(ind_O2);
<R6> PROD = A_VERY_LONG_NAME_OF_A_SPECIES_TWO : 1.0e4*SQRT(TEMP);
<R7> CH4 + O3 = PROD : 2.0*RCONST(2)/1.0e7;
#INITVALUES
  CFACTOR = 2.4476e13; NO2 = 0.02; CH4 = 1.8; AIR = 1.0e6; O2 = 2.09e5;
  A_FIXED_SPECIES_WITH_A_LONG_NAME = 0.33;
#INLINE F90_INIT
  TSTART = 36000.0; TEND = 43200.0; DT = 3600.0; TEMP = 290.0
#ENDINLINE
#INLINE F90_RCONST
  KX = MAX(1.0e-36*LOG(TEMP), 1.0e-40)
#ENDINLINE
`;

const CMAQ = `OWN
SPECIAL =
 RLOSS = K<R3>*C<NO> + 0.5*K<R3>*C<NO2>;
END SPECIAL
REACTIONS[CM] =
<R1> NO2 = NO + O3 # 1.0/<NO2_IUPAC10>;
<R3> O3 + NO = NO2 # 1.4E-12@1310;
<R4> NO2 + O3 = N:O3 # 1.4E-13^0.5@2470;
<R5> NO2 + N:O3 = N2O5 # 3.6E-30^-4.1 & 1.9E-12^0.2 & 0.35 & 1.33;
<R6> N2O5 = NO2 + N:O3 # 2.7E-27@-11000*E<R5>;
<R7> N2O5 = 2*HNO3 # 1.0~<HETERO_N2O5>;
<R8> O3 = %H # 6.7006E-11@-10.7435 & 3.4153E-08@0.6713 & 2.0E-06;
<R9> HNO3 + H2O = xNO - 0.5*XN %1 # 1.5E-23;
<R10> xNO = NO # 1.0?RLOSS;
<R11> HNO3 + O3 = XN %3 # 1E-17^1.5@100 & 1E-36@0 & 1E-18@50;
<R12> HNO3 + NO = NO2 # 1.0E-3*K<R3>;
<R13> HNO3 = NO2 %4 # KF*PRES;
END MECH
CONSTANTS
<C1> ATM_O2 = 0.2095E+06
END CONSTANTS
FUNCTIONS
 KF = 1.0D-24*O2*EXP(-100/TEMP);
END FUNCTIONS
`;

const FACSIMILE = `VARIABLE NO NO2 O3 O CH3O2 HCHO HO2 C2H5O2 INERT ;
KRO2NO = 2.7D-12*EXP(360/TEMP) ;
KDEC = 1.0D+06 ;
KJ = J<11> + 0.5*J<12> ;
RO2 = CH3O2 + C2H5O2 ;
% J<4> : NO2 = NO + O ;
% 5.6D-34*N2*(TEMP/300)@-2.6*O2 : O = O3 ;
% 1.4D-12*EXP(-1310/TEMP) : NO + O3 = NO2 ;
% KRO2NO*0.999 : CH3O2 + NO = HCHO + HO2 + NO2 ;
% 2*1.03D-13*EXP(365/TEMP)*RO2 : CH3O2 = 0.5 HCHO ;
% 6.4D-14*RO2*0.6 : C2H5O2 = HCHO + HCHO ;
% KJ : HCHO = HO2 + HO2 ;
% KMT09 : HO2 + NO2 = ;
% 2.2D-13*KMT06*EXP(600/TEMP) : HO2 + HO2 = ;
% KDEC*1D-10 : C2H5O2 = CH3O2 ;
`;

const HOURS = "time: { duration: 2 h, output: 1 h }\n";

export const FIXTURES = {
  rxn: {
    text: RXN,
    scenario: `${HOURS}temperature: 288 K
pressure: 90000 Pa
humidity: 50 %
photolysis: { zenith: 30 deg, rates: { O3-O1D: 3e-5 /s } }
inputs: { K-HET: 2e-5 /s }
aerosol: { primary: 5 ug/m3 }
initial: { NO2: 20 ppb, A-PINENE: 100 ug/m3, LIMONENE: 10 ppbC, SEED: 1000 molec/cm3, NXOY: 1 ppb }
`,
  },
  kpp: { text: KPP, scenario: `${HOURS}pressure: 80000 Pa\ninitial: { NO: 30 ug/m3 }\n` },
  cmaq: {
    text: CMAQ,
    scenario: `${HOURS}water: 10000 ppm
photolysis: { rates: { NO2_IUPAC10: 2e-3 /s } }
inputs: { MARINE: 1, HETERO_N2O5: 1e-3 /s }
initial: { NO2: 20 ppb, O3: 60 ppb }
`,
  },
  facsimile: {
    text: FACSIMILE,
    scenario: `${HOURS}water: 10000 ppm
photolysis: { zenith: 45 deg }
initial: { NO2: 5 ppb, C2H5O2: 1 ppb, INERT: 1 ppb }
`,
  },
};
