using System.Linq.Expressions;
using Compiled.Conditions.Calculations;

namespace Compiled.Conditions.Expressions;

/// <summary>Stands in an expression tree for an element of one of the model's arrays, or for a node.</summary>
internal sealed class Place(string? root, string path, Type type) : Expression
{
    public string Path => path;

    /// <summary>What it is, if it has been read already.</summary>
    public Node? Value { get; init; }

    public override ExpressionType NodeType => ExpressionType.Extension;

    public override Type Type => type;

    public override string ToString() => root is null ? path : $"{root}.{path}";

    protected override Expression VisitChildren(ExpressionVisitor visitor) => this;
}
