namespace Compiled.Generator.Descriptions;

/// <summary>
/// A type's rules that are not public. Another project's compiler cannot see those, so the type's own assembly lists
/// them in its metadata, under <see cref="Key"/>.
/// </summary>
/// <param name="Type">The type's name in metadata.</param>
/// <param name="Names">The rules' names, separated by commas.</param>
internal sealed record HiddenRules(string Type, string Names)
{
    public string Key => KeyOf(Type);

    public static string KeyOf(string type) => "Compiled.Rules:" + type;
}
