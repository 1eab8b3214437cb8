using Compiled.Generator.Descriptions;

namespace Compiled.Generator.Emission;

/// <summary>Writes the code between a model, an array or a list and the runtime's codes, in both directions.</summary>
internal sealed class ShapeWriter(CodeWriter code, Surface surface)
{
    public const string Enumerable = "global::System.Linq.Enumerable";

    private const string Missing = "-2";

    private string CodeType => field ??= surface.Domains.Any(domain => domain.IsLong) ? "decimal" : "int";

    /// <summary>The C# for the code of one of the variables in a value.</summary>
    public static string Read(Surface surface, Shape shape, string value, string index) =>
        shape switch
        {
            NullableScalar { Lifted: { } own } lifted when own is NullableScalar || own.Type == "string" =>
                $"(Code{own.Domain}({value}) < 0 ? Code{own.Domain}({value}) : Code{lifted.Domain}({value}))",
            Scalar scalar => $"Code{scalar.Domain}({value})",
            _ => $"Read{surface.Composites.IndexOf(shape)}({value}, {index})",
        };

    /// <summary>The C# that tests whether an array, a list or a model is null.</summary>
    public static string IsNull(Shape shape, string value) =>
        shape is ListShape { Kind: ListKind.ImmutableArray } ? value + ".IsDefault" : $"(object){value} == null";

    /// <summary>The C# for the model in an optional one that is not null.</summary>
    public static string Inside(OptionalShape optional, string value) => optional.IsStruct ? value + ".Value" : value;

    public void Write(Shape shape)
    {
        (IEnumerable<string> create, IEnumerable<string> read) = shape switch
        {
            ArrayShape array => (CreateArray(array), ReadArray(array)),
            ListShape list => (CreateList(list), ReadList(list)),
            OptionalShape optional => (CreateOptional(optional), ReadOptional(optional)),
            _ => (CreateModel((ModelShape)shape), ReadModel((ModelShape)shape)),
        };
        int number = surface.Composites.IndexOf(shape);
        code.Method($"private static {shape.Type} Create{number}(int[] codes, int at)", create);
        code.Method($"private static {CodeType} Read{number}({shape.Type} value, int index)", read);
    }

    // The type of an element as the list has it, and not as its variable does.
    private static string TypeOf(Shape shape) => (shape as Scalar)?.Own.Type ?? shape.Type;

    private string Create(Shape shape, string at) =>
        Decode(shape, at)
        + (shape is NullableScalar { Lifted: { } own } && own.Type != shape.Type ? ".GetValueOrDefault()" : "");

    private string Decode(Shape shape, string at) =>
        shape switch
        {
            Scalar { Domain: 0 } => $"codes[{at}] != 0",
            Scalar { IsLong: true } scalar => $"Value{scalar.Domain}(global::Compiled.Runtime.Codes.Read(codes, {at}))",
            Scalar scalar => $"Value{scalar.Domain}(codes[{at}])",
            _ => $"Create{surface.Composites.IndexOf(shape)}(codes, {at})",
        };

    private string Read(Shape shape, string value, string index) => Read(surface, shape, value, index);

    private string[] CreateOptional(OptionalShape optional) =>
        [
            $"return {Create(optional.Count.Shape, "at")} ? {Create(optional.Element, "at + 1")} "
                + $": default({optional.Type});",
        ];

    // Null is the first value of each variable that may be missing.
    private string[] ReadOptional(OptionalShape optional) =>
        [
            $"if (index == 0) return {Read(optional.Count.Shape, "(object)value != null", "")};",
            $"return (object)value == null ? 0 : {Read(optional.Element, Inside(optional, "value"), "index - 1")};",
        ];

    private string[] CreateList(ListShape list)
    {
        string type = $"global::System.Collections.Generic.List<{TypeOf(list.Element)}>";
        string result = list.Kind switch
        {
            ListKind.List => "list",
            ListKind.Array => "list.ToArray()",
            ListKind.Wrapper => $"new {list.Type}(list)",
            _ => $"global::System.Collections.Immutable.{list.Kind}.CreateRange(list)",
        };
        return
        [
            $"int count = {Create(list.Count.Shape, "at")};",
            $"{type} list = new {type}(count);",
            $"for (at++; list.Count < count; at += {list.Element.Size}) list.Add({Create(list.Element, "at")});",
            $"return {result};",
        ];
    }

    private string[] ReadList(ListShape list)
    {
        int size = Math.Max(1, list.Element.Size);
        bool isFixed = ((Scalar)list.Count.Shape).Plain.Count == 1;
        return
        [
            $"if ({IsNull(list, "value")}) return {Missing};",
            $"int count = {Enumerable}.Count(value);",
            $"if (index-- == 0) return {Read(list.Count.Shape, "count", "")};",
            $"if (index / {size} >= count) return {(isFixed ? Missing : "0")};",
            $"{TypeOf(list.Element)} element = {Enumerable}.ElementAt(value, index / {size});",
            $"return {Read(list.Element, "element", $"index % {size}")};",
        ];
    }

    private static string Construction(ModelShape model, Func<Member, string> valueOf)
    {
        IEnumerable<string> arguments =
            from argument in model.Arguments
            let value = argument.Member is { } member ? valueOf(member) : Literals.Of(argument.Constant!)
            select argument.Parameter is null ? value : $"{argument.Parameter}: {value}";
        return $"new {model.Type}({string.Join(", ", arguments)})";
    }

    private IEnumerable<string> CreateModel(ModelShape model) =>
        !surface.CanConstruct
            ? ["throw null;"]
            :
            [
                .. model.Members.Exists(member => member.MayLoseValue) ? ConstructGuarded(model) : Construct(model),
                .. GuardWriter.Validate(surface, model),
                "return value;",
            ];

    private string[] Construct(ModelShape model) =>
        [
            $"{model.Type} value = {Construction(model, Create)}",
            "{",
            .. model.Members.Select(member => $"    {member.Identifier} = {Create(member)},"),
            "};",
        ];

    private string[] ConstructGuarded(ModelShape model) =>
        [
            .. model.Members.Select(member => $"var {SetterGuardWriter.LocalOf(model, member)} = {Create(member)};"),
            .. SetterGuardWriter.Construct(
                model,
                Construction(model, member => SetterGuardWriter.LocalOf(model, member))
            ),
        ];

    private string Create(Member member) => Create(member.Shape, $"at + {member.Offset}");

    private IEnumerable<string> ReadModel(ModelShape model) =>
        [
            $"if ((object)value == null) return {Missing};",
            "switch (index)",
            "{",
            .. model
                .Members.Where(member => member.Shape is Scalar)
                .Select(member =>
                    $"    case {member.Offset}: return {Read(member.Shape, "value." + member.Identifier, "")};"
                ),
            "    default: break;",
            "}",
            .. model
                .Members.Where(member => member.Shape is not Scalar)
                .Select(member =>
                    $"if (index < {member.Offset + member.Shape.Size}) return "
                    + $"{Read(member.Shape, "value." + member.Identifier, $"index - {member.Offset}")};"
                ),
            $"return {Missing};",
        ];

    private IEnumerable<string> CreateArray(ArrayShape array)
    {
        int rank = array.Lengths.Length;
        yield return $"{array.Type} array = new {TypeOf(array.Element)}[{string.Join(", ", array.Lengths)}];";
        for (int axis = 0; axis < rank; axis++)
        {
            string step = axis == rank - 1 ? $"i{axis}++, at += {array.Element.Size}" : $"i{axis}++";
            yield return $"{new string(' ', 4 * axis)}for (int i{axis} = 0; i{axis} < {array.Lengths[axis]}; {step})";
        }

        string indices = string.Join(", ", array.Lengths.Select((_, axis) => "i" + axis));
        yield return $"{new string(' ', 4 * rank)}array[{indices}] = {Create(array.Element, "at")};";
        yield return "return array;";
    }

    private string[] ReadArray(ArrayShape array)
    {
        int size = Math.Max(1, array.Element.Size);
        IEnumerable<string> indices = array.Lengths.Select(
            (length, axis) => $"index / {StrideOf(axis)} % {Math.Max(1, length)}"
        );
        IEnumerable<string> wrongSizes = array.Lengths.Select(
            (length, axis) => $" || value.GetLength({axis}) != {length}"
        );
        string element = $"value[{string.Join(", ", indices)}]";
        return
        [
            $"if (value == null{string.Concat(wrongSizes)}) return {Missing};",
            $"return {Read(array.Element, element, $"index % {size}")};",
        ];

        int StrideOf(int axis) =>
            array.Lengths.Skip(axis + 1).Aggregate(size, (stride, next) => stride * Math.Max(1, next));
    }
}
