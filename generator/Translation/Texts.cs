using System.Globalization;
using System.Numerics;
using Compiled.Generator.Reading;
using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>Strings that are put together, where no culture has a say in them.</summary>
internal sealed class Texts(Evaluator evaluator)
{
    /// <summary>The operands of a + or the parts of an interpolated string, one after another.</summary>
    public Cases Join(IEnumerable<IOperation> parts) =>
        parts.Aggregate(Cases.Of(""), (text, part) =>
            evaluator.Algebra.Map(text, Of(part), (first, second) => (string)first! + (string?)second)
        );

    /// <summary>A value as <c>ToString</c> gives it, with null as the empty string.</summary>
    public Cases Of(IOperation operand)
    {
        operand = operand switch
        {
            IInterpolatedStringTextOperation text => text.Text,
            IInterpolationOperation { Alignment: null, FormatString: null } hole => hole.Expression,
            _ => operand,
        };
        operand = Operators.Unboxed(operand);
        ITypeSymbol? type = evaluator.Types.Actual(operand.Type).Unwrap();
        return evaluator.Algebra.Map(evaluator.Evaluate(operand), constant => constant switch
            {
                null or string => constant ?? "",
                bool truth => truth ? "True" : "False",
                BigInteger number
                    when type?.TypeKind == TypeKind.Enum
                        && type.EnumMembers().Where(member => member.Number == number).ToList() is [var only] =>
                    only.Field.Name,
                BigInteger number when type?.SpecialType == SpecialType.System_Char => ((char)(int)number).ToString(),
                BigInteger { Sign: >= 0 } number when type?.TypeKind != TypeKind.Enum => number.ToString(
                    CultureInfo.InvariantCulture
                ),
                _ => throw evaluator.Unsupported(
                    "A string can be made of strings, characters, bools, integers that are not negative, "
                        + "and enum values with one name."
                ),
            });
    }
}
