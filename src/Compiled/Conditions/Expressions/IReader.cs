using System.Linq.Expressions;
using Compiled.Conditions.Calculations;

namespace Compiled.Conditions.Expressions;

/// <summary>What the parts of <see cref="Reader"/> need of it.</summary>
internal interface IReader
{
    Names Names { get; }

    /// <summary>An expression that is a bool, a number, an enum or a string, or may be null in place of one.</summary>
    Node Read(Expression expression);

    /// <summary>What <c>Equals</c> says of two expressions of one type; null if that is not such a type.</summary>
    Node? AreEqual(Expression left, Expression right);
}
