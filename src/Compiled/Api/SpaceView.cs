using System.Diagnostics;
using Compiled.Basics;

namespace Compiled;

/// <summary>
/// What a debugger shows of a space or a configurator. A query can take a solver's time, so those run only once their
/// own row is opened.
/// </summary>
internal sealed class SpaceView<T>(Space<T> space)
{
    public SpaceView(Configurator<T> configurator)
        : this(configurator.Space) => Choices = [.. configurator.Choices];

    public Choice<T>[] Choices { get; } = [.. space.Choices];

    public Queries Answers { get; } = new(space);

    [DebuggerDisplay("Open this to run the queries")]
    internal sealed class Queries(Space<T> space)
    {
        public bool IsConsistent => space.IsConsistent;

        public Explanation<T>? Conflict => IsConsistent ? null : space.Explain();

        public System.Numerics.BigInteger Count => space.Count();

        public Row[] Possible => [.. space.Variables.Select(variable => new Row(space, variable))];
    }

    [DebuggerDisplay("{Values,nq}", Name = "{Name,nq}")]
    internal sealed class Row(Space<T> space, Variable<T> variable)
    {
        private const int MostValues = 20;

        public string Name => variable.Name;

        public string Values =>
            !space.IsConsistent ? ""
            : variable.Definition.Wide is not null && space.Bounds(variable) is var (least, most)
                ? $"from {least ?? "null"} to {most ?? "null"}"
            : Wording.Some([.. space.Possible(variable).Select(value => $"{value ?? "null"}")], MostValues);
    }
}
