using System.Runtime.CompilerServices;
using Compiled.Compiler;

// Assemblies that were compiled when this type was here still look for it here.
[assembly: TypeForwardedTo(typeof(BudgetExceededException))]
