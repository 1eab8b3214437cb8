namespace Compiled.Basics.BitTables;

/// <summary>Sets of variables as ascending arrays.</summary>
internal static class Scope
{
    /// <summary>The set of some variables, whose array it may reuse.</summary>
    public static int[] From(int[] variables)
    {
        Array.Sort(variables);
        int count = 0;
        foreach (int variable in variables)
        {
            if (count == 0 || variables[count - 1] != variable)
            {
                variables[count++] = variable;
            }
        }

        Array.Resize(ref variables, count);
        return variables;
    }

    public static int UnionSize(int[] left, int[] right)
    {
        int shared = 0;
        int i = 0;
        int j = 0;
        while (i < left.Length && j < right.Length)
        {
            int order = left[i] - right[j];
            shared += order == 0 ? 1 : 0;
            i += order <= 0 ? 1 : 0;
            j += order >= 0 ? 1 : 0;
        }

        return left.Length + right.Length - shared;
    }

    public static int[] Union(int[] left, int[] right)
    {
        int size = UnionSize(left, right);
        if (size == left.Length || size == right.Length)
        {
            return size == left.Length ? left : right;
        }

        int[] union = new int[size];
        for (int i = 0, j = 0, k = 0; k < size; k++)
        {
            int order =
                i == left.Length ? 1
                : j == right.Length ? -1
                : left[i] - right[j];
            union[k] = order <= 0 ? left[i] : right[j];
            i += order <= 0 ? 1 : 0;
            j += order >= 0 ? 1 : 0;
        }

        return union;
    }

    public static bool IsSubset(int[] part, int[] whole) =>
        part.Length <= whole.Length && UnionSize(part, whole) == whole.Length;

    public static int[] Without(int[] scope, int variable)
    {
        int position = Array.IndexOf(scope, variable);
        return position < 0 ? scope : Arrays.RemoveAt(scope, position);
    }

    /// <summary>
    /// The positions in <paramref name="whole"/> of the variables of its subset <paramref name="part"/>.
    /// </summary>
    public static ulong Places(int[] part, int[] whole)
    {
        ulong places = 0;
        for (int i = 0, position = 0; i < part.Length; position++)
        {
            if (whole[position] == part[i])
            {
                places |= 1UL << position;
                i++;
            }
        }

        return places;
    }

    public static int[] Select(int[] scope, ulong places)
    {
        int[] selected = new int[Bits.Count(places)];
        for (int i = 0; places != 0; places &= places - 1)
        {
            selected[i++] = scope[Bits.Lowest(places)];
        }

        return selected;
    }
}
