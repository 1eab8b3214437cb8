using System.Linq.Expressions;

namespace Compiled.Conditions.Expressions;

/// <summary>Stands in an expression tree for an element of one of the model's arrays.</summary>
internal sealed class Place(string? root, string path, Type type) : Expression
{
    public string Path => path;

    public override ExpressionType NodeType => ExpressionType.Extension;

    public override Type Type => type;

    public override string ToString() => root is null ? path : $"{root}.{path}";

    protected override Expression VisitChildren(ExpressionVisitor visitor) => this;
}
