using System.ComponentModel;
using Compiled.Basics;
#if NET
using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;
#endif

namespace Compiled.Runtime;

/// <summary>
/// For generated code: gives <c>Choices</c> its JSON converter where the code cannot name that, as in a generic model
/// or a .NET Standard library. It takes effect when the program runs on .NET 8 or later.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Class)]
public sealed class ChoicesJsonAttribute
#if NET
    : JsonConverterAttribute
{
    private const string OnlyByReflection =
        "Only a serializer that uses reflection asks an attribute for a converter, and it warns itself.";

    /// <inheritdoc/>
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = OnlyByReflection)]
    [UnconditionalSuppressMessage("Trimming", "IL2055", Justification = OnlyByReflection)]
    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = OnlyByReflection)]
    public override JsonConverter? CreateConverter(Type typeToConvert)
    {
        Type model = Check
            .NotNull(typeToConvert)
            .GetInterfaces()
            .First(type => type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IChoices<>))
            .GenericTypeArguments[0];
        return (JsonConverter?)
            Activator.CreateInstance(typeof(ChoicesConverter<,>).MakeGenericType(typeToConvert, model));
    }
}
#else
    : Attribute;
#endif
