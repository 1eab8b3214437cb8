using Compiled.Generator.Descriptions;

namespace Compiled.Generator.Emission;

/// <summary>Writes the code between the user's values and the runtime's codes, in both directions.</summary>
internal sealed class MappingWriter(CodeWriter code, Surface surface)
{
    private const string Missing = "-2";
    private const string Analysis = "global::System.Diagnostics.CodeAnalysis";

    private string CodeType => field ??= surface.Domains.Any(domain => domain.IsLong) ? "decimal" : "int";

    /// <summary>The C# for the code of one of the variables in a value.</summary>
    public static string Read(Surface surface, Shape shape, string value, string index) =>
        shape is Scalar scalar
            ? $"Code{scalar.Domain}({value})"
            : $"Read{surface.Composites.IndexOf(shape)}({value}, {index})";

    public void Write()
    {
        string model = $"global::Compiled.Runtime.Model<{surface.Type}>";
        code.Member();
        code.Line("// Ties the plan to the type. A solution crosses as codes: the number of each variable's value.");
        code.Open("internal static partial class __Plan");
        code.Lines([$"private static {model} _model;", "private static __Vars0 _vars;", ""]);
        code.Line($"private static {model} Opened => _model ?? Open();");
        code.Line();
        code.Line("internal static __Vars0 Vars => _vars ?? (_vars = new __Vars0());");
        code.Method(
            KeepProperties() + $"private static {model} Open()",
            [
                $"{model} model = new {model}(Data(), Create, Read0);",
                .. surface.Domains.Select(domain =>
                    $"model.Add{(domain.IsLong ? "Long" : "")}Domain<{domain.Type}>(Value{domain.Domain}, "
                    + $"Code{domain.Domain});"
                ),
                .. Renamed() is { Length: > 0 } renamed ? (string[])[$"model.Rename({Literals.Of(renamed)});"] : [],
                "Prepare(model);",
                "return global::System.Threading.Interlocked.CompareExchange(ref _model, model, null) ?? model;",
            ]
        );
        code.Member();
        code.Line($"static partial void Prepare({model} model);");
        new GuardWriter(code, surface).Write(model);
        foreach (Scalar domain in surface.Domains.Prepend(Scalar.Boolean))
        {
            DomainWriter.Write(code, domain);
        }

        if (surface.IsFromFile)
        {
            FileModelWriter.WriteMapping(code, surface);
        }
        else
        {
            new RuleWriter(code, surface).Write();
            surface.Composites.ForEach(WriteComposite);
        }

        code.Close();
    }

    // Nearest copies a configuration by reflection. A file's model needs that only if it has members of its own.
    private string KeepProperties() =>
        string.Concat(
            surface
                .Models.Where(_ => surface.Declaration.Can(Abilities.TrimAnnotations) && surface.HasOwnMembers)
                .Select(shape =>
                    $"[{Analysis}.DynamicDependency({Analysis}.DynamicallyAccessedMemberTypes.PublicProperties | {Analysis}.DynamicallyAccessedMemberTypes.NonPublicProperties, typeof({Unbound(shape.Type)}))] "
                )
        );

    // An attribute cannot name a type parameter, so a generic type goes without its arguments.
    private static string Unbound(string type)
    {
        int depth = 0;
        return string.Concat(
            type.Where(letter =>
                letter switch
                {
                    '<' or '(' or '[' => depth++ == 0,
                    '>' or ')' or ']' => --depth == 0,
                    _ => depth == 0 || (depth == 1 && letter == ','),
                }
            )
        );
    }

    private string Renamed() =>
        string.Join(
            " ",
            surface
                .Shape.Members.Where(member => surface.IsFromFile && member.Identifier.TrimStart('@') != member.Name)
                .Select(member => $"{member.Offset}={member.Identifier.TrimStart('@')}")
        );

    private string Create(Shape shape, string at) =>
        shape switch
        {
            Scalar { Domain: 0 } => $"codes[{at}] != 0",
            Scalar { IsLong: true } scalar => $"Value{scalar.Domain}(global::Compiled.Runtime.Codes.Read(codes, {at}))",
            Scalar scalar => $"Value{scalar.Domain}(codes[{at}])",
            _ => $"Create{surface.Composites.IndexOf(shape)}(codes, {at})",
        };

    private string Read(Shape shape, string value, string index) => Read(surface, shape, value, index);

    private void WriteComposite(Shape shape)
    {
        int number = surface.Composites.IndexOf(shape);
        code.Method(
            $"private static {shape.Type} Create{number}(int[] codes, int at)",
            shape is ArrayShape array ? CreateArray(array) : CreateModel((ModelShape)shape)
        );
        code.Method(
            $"private static {CodeType} Read{number}({shape.Type} value, int index)",
            shape is ArrayShape elements ? ReadArray(elements) : ReadModel((ModelShape)shape)
        );
    }

    private IEnumerable<string> CreateModel(ModelShape model) =>
        !surface.CanConstruct
            ? ["throw null;"]
            :
            [
                $"{model.Type} value = new {model.Type}({string.Join(", ", model.Arguments.Select(Pass))})",
                "{",
                .. model.Members.Select(member =>
                    $"    {member.Identifier} = {Create(member.Shape, $"at + {member.Offset}")},"
                ),
                "};",
                .. GuardWriter.Validate(surface, model),
                "return value;",
            ];

    private string Pass(Argument argument)
    {
        string value = argument.Member is { } member
            ? Create(member.Shape, $"at + {member.Offset}")
            : Literals.Of(argument.Constant!);
        return argument.Parameter is null ? value : $"{argument.Parameter}: {value}";
    }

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
        yield return $"{array.Type} array = new {array.Element.Type}[{string.Join(", ", array.Lengths)}];";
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
