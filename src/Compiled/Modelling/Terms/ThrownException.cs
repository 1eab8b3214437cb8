namespace Compiled.Modelling.Terms;

/// <summary>A function on cases would throw. The message says how, as in "be called on null".</summary>
internal sealed class ThrownException(string how) : ArithmeticException(how);
