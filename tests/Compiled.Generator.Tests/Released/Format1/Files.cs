using Compiled;

[ConstraintModel(File = "cafe.uvl")]
public partial class Cafe;

[ConstraintModel(File = "net.uai")]
public readonly partial record struct Net;
