namespace Compiled;

/// <summary>What a cover of the model <typeparamref name="T"/> has to have.</summary>
public sealed class Coverage<T>
{
    /// <summary>How many variables a combination has: 2, the default, for all pairs.</summary>
    public int Strength { get; set; } = 2;

    /// <summary>
    /// The variables to combine; all of them if null. A wide number stands for its values at the ends of the intervals
    /// that the rules tell apart.
    /// </summary>
    public IEnumerable<Variable<T>>? Variables { get; set; }

    /// <summary>Variables that are also combined among themselves, at a strength of their own.</summary>
    public IEnumerable<(int Strength, Variable<T>[] Variables)>? Groups { get; set; }

    /// <summary>
    /// Lists of choices that exclude each other. A list about one variable takes the place of its values, and any other
    /// is combined as one more variable.
    /// </summary>
    public IEnumerable<Choice<T>[]>? Classes { get; set; }

    /// <summary>
    /// Solutions that the result begins with. One whose hidden values break a rule is made again with others.
    /// </summary>
    public IEnumerable<T>? StartWith { get; set; }

    /// <summary>
    /// How many steps the search for fewer rows may take, as a multiple of the default. With 0 there is no search.
    /// </summary>
    public double Effort { get; set; } = 1;

    /// <summary>Whether an integer with up to 65,536 values has all of them covered, even if it is wide.</summary>
    internal bool ListsIntegers { get; set; }

    /// <summary>A limit on the memory for the combinations.</summary>
    internal long MostBytes { get; set; } = 1L << 31;
}
