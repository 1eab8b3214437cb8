namespace Compiled.Generator.Translation;

/// <summary>Rough limits on a number, and how many decimal places it can have. They say when exact care is not needed.</summary>
internal readonly record struct Bounds(double Least, double Most, int Places)
{
    /// <summary>Whether every integer within the limits, and so each limit, is exact as a double.</summary>
    public bool IsExactAsDouble => Magnitude < 1L << 52;

    /// <summary>Whether decimal arithmetic within the limits never rounds.</summary>
    public bool IsExactAsDecimal => Places <= 28 && Enumerable.Range(0, Places).Aggregate(Magnitude, (size, _) => size * 10) < 7e28;

    private double Magnitude => Math.Max(-Least, Most);

    public static Bounds operator +(Bounds left, Bounds right) => new(left.Least + right.Least, left.Most + right.Most, Math.Max(left.Places, right.Places));

    public static Bounds Of(Value value)
    {
        if (value is Sum sum)
        {
            return sum.Bounds;
        }

        var bounds = new Bounds(double.MaxValue, double.MinValue, 0);
        foreach (Case item in ((Cases)value).Items)
        {
            double number = Constants.ToDouble(item.Constant!);
            int places = item.Constant is decimal exact ? Constants.PlacesOf(exact) : 0;
            bounds = new Bounds(Math.Min(bounds.Least, number), Math.Max(bounds.Most, number), Math.Max(bounds.Places, places));
        }

        return bounds;
    }

    public Bounds Times(decimal factor) =>
        new(-Magnitude * Math.Abs((double)factor), Magnitude * Math.Abs((double)factor), Places + Constants.PlacesOf(factor));
}
