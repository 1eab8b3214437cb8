namespace Compiled.Modelling.Terms;

/// <summary>A value that is there, or is the one meant, only when its guard holds.</summary>
internal readonly record struct Element(int Guard, Term Value);
