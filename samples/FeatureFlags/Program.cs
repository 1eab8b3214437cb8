using System.Text.Json;
using System.Text.Json.Serialization;
using Compiled;
using FeatureFlags;

// Checks a flag file at start-up. Pass broken.json to see what an operator would.
string path = Path.Combine(AppContext.BaseDirectory, args is [string name] ? name : "flags.json");
var json = new JsonSerializerOptions
{
    Converters = { new JsonStringEnumConverter() },
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
};
Flags flags;
try
{
    flags = JsonSerializer.Deserialize<Flags>(File.ReadAllText(path), json) ?? new Flags();
}
catch (Exception exception) when (exception is IOException or JsonException)
{
    Console.Error.WriteLine($"{path}: {exception.Message}");
    return 1;
}

Space<Flags> asked = Flags.All.WithValuesOf(flags);
if (asked.IsConsistent)
{
    Console.WriteLine($"Starting with {flags}");
    return 0;
}

Console.Error.WriteLine($"The flags in {Path.GetFileName(path)} are not valid. {asked.Explain()}");
IReadOnlyList<Choice<Flags>> fewest = asked.Repairs().First();
Flags nearest = asked.Without(fewest).Solve();
Console.Error.WriteLine("The fewest changes that mend them:");
foreach (Variable<Flags> flag in fewest.Select(choice => choice.Variable))
{
    Console.Error.WriteLine($"  set {flag.Name} to {flag.ValueIn(nearest)}");
}

return 1;
