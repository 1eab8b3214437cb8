using Compiled.Basics.Numbers;

namespace Compiled.Compiler.Formats;

/// <summary>A factor of a network as its file has it, with the last variable changing fastest.</summary>
internal sealed record NetworkFactor(int[] Scope, Scaled[] Entries);
