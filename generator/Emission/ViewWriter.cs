using Compiled.Generator.Descriptions;

namespace Compiled.Generator.Emission;

/// <summary>
/// Writes Choices and Vars, which mirror the model's visible properties, with a class for each model inside it.
/// </summary>
internal sealed class ViewWriter(CodeWriter code, Surface surface)
{
    public const string NotBrowsable =
        "[global::System.ComponentModel.EditorBrowsable(global::System.ComponentModel.EditorBrowsableState.Never)]";

    // To find an accessor, the compiler's analyzers look through all its type's members. That takes quadratic time, so
    // a large file's views inherit their members from a chain of classes with this many each.
    public const int MostInOneClass = 256;

    private readonly string _sheet = $"global::Compiled.Runtime.ChoiceSheet<{surface.Type}>";

    private int VisibleCount { get; } = Visible(surface.Shape).Length;

    public void WriteChoices(Action writeHelpers)
    {
        string sheet = $"internal readonly {_sheet} __sheet = new {_sheet}({SurfaceWriter.Plan}.Model);";
        (string bases, Member[] own) = WriteBases(
            "__ChoicesPart",
            "",
            surface.Shape,
            _ =>
                [
                    sheet,
                    "internal bool? __Get(int at) => __sheet.Get<bool>(at);",
                    "internal void __Set(int at, bool? value) => __sheet.Set<bool>(at, value);",
                ],
            members => WriteChoiceProperties(members, "")
        );
        code.Member("Values to choose, for <c>Given</c>. A property that is not set stays open.");
        bool needsConverter =
            !surface.IsFromFile
            && Visible(surface.Shape).Any(member => member.Shape is not Scalar or NullableScalar { HasNull: true });
        string contract = $"global::Compiled.Runtime.IChoices<{surface.Type}>";
        code.Lines(needsConverter ? [ConverterAttribute()] : []);
        code.Open("public sealed partial class Choices" + (needsConverter ? " : " + contract : bases));
        code.Lines(bases.Length == 0 ? [sheet] : []);
        code.Lines(needsConverter ? ["", $"{_sheet} {contract}.Sheet => __sheet;"] : []);
        WriteChoiceProperties(own, "");
        if (Visible(surface.Shape).All(member => member.Identifier != nameof(ToString)))
        {
            code.Member("The values that have been set, in words.");
            code.Line("public override string ToString() => __sheet.ToString();");
        }

        foreach (Shape shape in surface.Composites.Where(shape => shape is not ArrayShape))
        {
            WriteVars(shape);
            if (shape != surface.Shape)
            {
                WriteInnerChoices(shape);
            }
        }

        writeHelpers();
        code.Close();
    }

    // An optional model shows its members beside its own variable.
    private static Member[] Visible(Shape shape) =>
        shape switch
        {
            OptionalShape optional =>
            [
                optional.Count,
                .. Visible(optional.Element)
                    .Select(member => new Member(member.Identifier, member.Name, member.Shape, member.Offset + 1)),
            ],
            ListShape list => [list.Count],
            _ => [.. ((ModelShape)shape).Members.Where(member => !member.IsHidden)],
        };

    private static string LengthsOf(ArrayShape array) => $"new int[] {{ {string.Join(", ", array.Lengths)} }}";

    // The compiler binds a plain call sooner than a generic one, which counts over thousands of properties.
    private bool HasShortCalls(Scalar scalar) =>
        scalar == Scalar.Boolean && surface.IsFromFile && VisibleCount > MostInOneClass;

    private string Getter(Scalar scalar, string at) =>
        HasShortCalls(scalar) ? $"__Get({at})"
        : scalar.Type == "string" ? $"__sheet.GetText({at})"
        : $"__sheet.Get<{scalar.Plain.Type}>({at})";

    private string Setter(Scalar scalar, string at) =>
        HasShortCalls(scalar) ? $"__Set({at}, value)"
        : scalar.Type == "string" || scalar.Own != scalar
            ? $"__sheet.SetValue({at}, value, {Literals.Of(scalar.Own is NullableScalar { HasNull: true })})"
        : scalar is not NullableScalar ? $"__sheet.Set<{scalar.Type}>({at}, value)"
        : $"__sheet.SetOptional<{scalar.Plain.Type}>({at}, value)";

    private string Assign(Shape shape, string at) =>
        shape is Scalar scalar
            ? Setter(scalar, at)
            : $"__sheet.SetValue({at}, value == null ? false : throw new global::System.ArgumentException(\"Only "
                + "null can be assigned. Set its values one by one.\"), false)";

    private static string ElementAt(Holder holder, string at) => $"{at} + index * {holder.Element.Size}";

    // As plain properties, System.Text.Json could not set the nested choices, or tell an open variable from a null one.
    // The second attribute finds the same converter by reflection, where this code cannot name it.
    private string ConverterAttribute()
    {
        bool canName = surface.Declaration.Can(Abilities.JsonConverter) && !surface.Declaration.IsGeneric;
        string converter = $"global::Compiled.Runtime.ChoicesConverter<{surface.Type}.Choices, {surface.Type}>";
        return canName
            ? $"[global::System.Text.Json.Serialization.JsonConverter(typeof({converter}))]"
            : "[global::Compiled.Runtime.ChoicesJson]";
    }

    private int NumberOf(Shape shape) => surface.Composites.IndexOf(shape);

    // Returns the base list for the view itself, and the members that are left for it.
    private (string Bases, Member[] Own) WriteBases(
        string prefix,
        string bases,
        Shape model,
        Func<string, string[]> first,
        Action<Member[]> write
    )
    {
        Member[] members = Visible(model);
        int parts = surface.IsFromFile ? (members.Length - 1) / MostInOneClass : 0;
        for (int part = 0; part < parts; part++)
        {
            code.Member("Some of a view's members.");
            code.Line(NotBrowsable);
            code.Open($"public abstract class {prefix}{part}{bases}");
            code.Lines(part == 0 ? first(prefix + part) : []);
            write([.. members.Skip(part * MostInOneClass).Take(MostInOneClass)]);
            code.Close();
            bases = $" : {prefix}{part}";
        }

        return (bases, [.. members.Skip(parts * MostInOneClass)]);
    }

    // A list's view has its count, and inherits its elements.
    private static (string Base, string Call) ElementsBase(
        Shape shape,
        Func<Shape, string, (string Type, string Value)> view
    ) =>
        shape is ListShape list && view(list.Element, ElementAt(list, "at + 1")) is var (type, value)
            ? ($" : global::Compiled.Elements<{type}>", $" : base(new int[] {{ {list.Most} }}, index => {value})")
            : ("", "");

    private void WriteVars(Shape model)
    {
        string name = $"__Vars{NumberOf(model)}";
        bool isWhole = model == surface.Shape;
        (string list, string call) = isWhole
            ? ($" : global::Compiled.VariableList<{surface.Type}>", "")
            : ElementsBase(model, VarsView);
        (string bases, Member[] own) = WriteBases(
            "__VarsPart",
            list,
            model,
            first =>
                [
                    .. Constructor(first),
                    $"internal static global::Compiled.Variable<{surface.Type}, "
                        + "bool> __At(int at) => __Plan.Model.Variable<bool>(at);",
                ],
            WriteProperties
        );
        code.Member(isWhole ? "The type of <c>Vars</c>." : "The variables of a model inside this one.");
        code.Line(NotBrowsable);
        code.Open($"public sealed class {name}{bases}");
        code.Lines(bases == list ? Constructor(name) : [$"internal {name}() {{ }}"]);
        WriteProperties(own);
        code.Close();

        string[] Constructor(string type) =>
            isWhole
                ? [$"internal {type}() : base(__Plan.Model) {{ }}"]
                : ["private readonly int __at;", "", $"internal {type}(int at){call} {{ __at = at; }}"];

        void WriteProperties(Member[] members)
        {
            foreach (Member member in members)
            {
                (string type, string value) = VarsView(member.Shape, (isWhole ? "" : "__at + ") + member.Offset);
                code.Member($"The variable{(member.Shape is Scalar ? "" : "s in")} {CodeWriter.Xml(member.Name)}.");
                code.Line($"public {type} {member.Identifier} => {value};");
            }
        }
    }

    private (string Type, string Value) VarsView(Shape shape, string at) =>
        shape switch
        {
            Scalar scalar => (
                $"global::Compiled.Variable<{surface.Type}, {scalar.Type}>",
                HasShortCalls(scalar) ? $"__At({at})" : $"__Plan.Model.Variable<{scalar.Type}>({at})"
            ),
            ArrayShape array => ElementsView(array, VarsView(array.Element, ElementAt(array, at))),
            _ => ($"__Vars{NumberOf(shape)}", $"new __Vars{NumberOf(shape)}({at})"),
        };

    private static (string Type, string Value) ElementsView(ArrayShape array, (string Type, string Value) element) =>
        (
            $"global::Compiled.Elements<{element.Type}>",
            $"new global::Compiled.Elements<{element.Type}>({LengthsOf(array)}, index => {element.Value})"
        );

    private void WriteInnerChoices(Shape model)
    {
        string name = $"__Choices{NumberOf(model)}";
        code.Member("Values to choose in a model inside this one.");
        code.Line(NotBrowsable);
        (string bases, string call) = ElementsBase(model, ChoicesView);
        code.Open($"public sealed class {name}{bases}");
        code.Lines([
            $"private readonly {_sheet} __sheet;",
            "private readonly int __at;",
            "",
            $"internal {name}({_sheet} __sheet, int at){call} {{ this.__sheet = __sheet; __at = at; }}",
        ]);
        if (model is ListShape { Element: Scalar or OptionalShape } list)
        {
            // Reading the element first checks the index.
            code.Member("The choice for an element.");
            code.Line(
                $"public {ChoicesView(list.Element, "").Type} this[int index] {{ get => base[index]; "
                    + $"set {{ _ = base[index]; {Assign(list.Element, ElementAt(list, "__at + 1"))}; }} }}"
            );
        }

        WriteChoiceProperties(Visible(model), "__at + ");
        code.Close();
    }

    private void WriteChoiceProperties(Member[] members, string origin)
    {
        foreach (Member member in members)
        {
            string at = origin + member.Offset;
            string name = CodeWriter.Xml(member.Name);
            if (member.Shape is Scalar scalar)
            {
                code.Member(
                    scalar.Own is not NullableScalar { HasNull: true }
                        ? $"The value for {name}, or null to leave it open."
                        : $"The value for {name}. Setting null chooses null."
                );
                code.Line(
                    $"public {scalar.TypeOrNull} {member.Identifier} {{ get => {Getter(scalar, at)}; "
                        + $"set => {Setter(scalar, at)}; }}"
                );
                continue;
            }

            (string type, string value) = ChoicesView(member.Shape, at);
            bool isOptional = member.Shape is OptionalShape;
            code.Member($"The values in {name}.{(isOptional ? " Setting null chooses that it is not there." : "")}");
            code.Line(
                $"public {type} {member.Identifier} "
                    + (isOptional ? $"{{ get => {value}; set => {Assign(member.Shape, at)}; }}" : $"=> {value};")
            );
        }
    }

    private (string Type, string Value) ChoicesView(Shape shape, string at)
    {
        if (shape is ArrayShape { Element: Scalar or OptionalShape } values)
        {
            (string element, string value) = ChoicesView(values.Element, ElementAt(values, at));
            string type = $"global::Compiled.SettableElements<{element}>";
            return (
                type,
                $"new {type}({LengthsOf(values)}, index => {value}, (index, "
                    + $"value) => {Assign(values.Element, ElementAt(values, at))})"
            );
        }

        return shape switch
        {
            Scalar scalar => (scalar.TypeOrNull, Getter(scalar, at)),
            ArrayShape array => ElementsView(array, ChoicesView(array.Element, ElementAt(array, at))),
            _ => ($"__Choices{NumberOf(shape)}", $"new __Choices{NumberOf(shape)}(__sheet, {at})"),
        };
    }
}
