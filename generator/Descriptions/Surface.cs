namespace Compiled.Generator.Descriptions;

/// <summary>All that a model's generated members depend on, apart from its plan.</summary>
internal sealed record Surface(Declaration Declaration, ModelShape Shape, List<Scalar> Domains)
{
    public string Type => Declaration.Type;

    public bool IsFromFile { get; init; }

    /// <summary>Whether the user has written any member of the type.</summary>
    public bool HasOwnMembers { get; init; } = true;

    /// <summary>False after an error in the type itself; the members then only have to compile.</summary>
    public bool CanConstruct { get; init; } = true;

    public List<string> Objectives { get; init; } = [];

    /// <summary>The rules that the type runs itself, in the order of declaration.</summary>
    public List<RuleCheck> Rules { get; init; } = [];

    /// <summary>What the rules read, those of inner models too.</summary>
    public IEnumerable<RuleMembers> Reads { get; init; } = [];

    public List<Resource> Resources { get; init; } = [];

    public List<StaticValue> Statics { get; init; } = [];

    /// <summary>The kinds of object in those statics.</summary>
    public List<StaticType> StaticTypes { get; init; } = [];

    /// <summary>The rules that a derived model has to run, but cannot reach.</summary>
    public List<CallTest> Lent { get; init; } = [];

    /// <summary>
    /// The model's shape, then each holder and model in it. A shape's position numbers its generated helpers.
    /// </summary>
    public List<Shape> Composites => field ??= Within(Shape, []);

    public IEnumerable<ModelShape> Models => Composites.OfType<ModelShape>();

    public bool HasValidators => Models.Any(model => model.Members.Exists(member => member.Validators.Count > 0));

    public bool HasClassValidators => Models.Any(model => model.HasClassValidators);

    public bool MayLoseValues => Models.Any(model => model.Members.Exists(member => member.MayLoseValue));

    /// <summary>Whether the first query has to check something that the build could not see.</summary>
    public bool HasGuards => Statics.Count > 0 || HasValidators || HasClassValidators || MayLoseValues;

    private static List<Shape> Within(Shape shape, List<Shape> found)
    {
        if (shape is Scalar || found.Contains(shape))
        {
            return found;
        }

        found.Add(shape);
        IEnumerable<Shape> parts = shape is Holder holder
            ? [holder.Element]
            : ((ModelShape)shape).Members.Select(member => member.Shape);
        return parts.Aggregate(found, (all, part) => Within(part, all));
    }
}
