using System.Linq.Expressions;
using Compiled.Conditions.Calculations;

namespace Compiled.Conditions.Expressions;

/// <summary>An element, and when the sequence has it.</summary>
internal sealed record Item(Node IsThere, Expression Value);
