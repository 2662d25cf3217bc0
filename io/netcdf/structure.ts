// What a NetCDF file is to hold. write-hdf5.ts encodes it at once, as NetCDF-4. write-classic.ts encodes
// it so that records can be added to a file that stays whole, which HDF5 cannot promise.

/** One that is undefined or empty is not written. */
export type AttributeValues = Readonly<
  Record<string, string | number | readonly number[] | undefined>
>;

export interface NumericVariable {
  readonly name: string;
  readonly type: "int" | "float" | "double";
  readonly dimensions: readonly string[];
  readonly attributes: AttributeValues;
  /** The last dimension varies fastest. Absent if the first is that of the records. */
  readonly values?: ArrayLike<number>;
}

/** A list of labels. */
export interface TextVariable {
  readonly name: string;
  readonly type: "string";
  readonly dimensions: readonly [string];
  readonly attributes: AttributeValues;
  readonly values: readonly string[];
}

export type VariableDefinition = NumericVariable | TextVariable;

export interface NetcdfStructure {
  /** The size 0 marks the dimension of the records. */
  readonly dimensions: Readonly<Record<string, number>>;
  readonly attributes: AttributeValues;
  readonly variables: readonly VariableDefinition[];
}
