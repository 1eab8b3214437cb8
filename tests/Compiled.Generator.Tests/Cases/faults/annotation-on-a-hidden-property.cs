// Prints: 2:True 3:True 8:True 10:True 1:True 3:True 1:True 8:True
Show(Hides.All);
Show(GetsRange.All);
Show(Replaces.All);
Show(OtherType.All);
Show(Forwards.All);
Show(Positional.All);
Show(Deep.All);
Show(Buddied.All);

static void Show<T>(Space<T> all) where T : notnull =>
    Console.WriteLine($"{all.Count()}:{all.Enumerate().All(one => Validator.TryValidateObject(one, new(one), null, true))}");

public class Denies { [DeniedValues(1, 2)] public virtual int N { get; set; } }
public class Ranged { [Range(0, 2)] public int N { get; set; } }
public class Middle : Denies { [AllowedValues(2, 3)] public override int N { get; set; } }
public abstract record Abstract { [Range(1, 3)] public abstract int N { get; init; } }

[ConstraintModel] public partial class Hides : Denies { [Range(0, 3)] public new int N { get; set; } }
[ConstraintModel] public partial class GetsRange : Ranged { public new int N { get; set; } }
[ConstraintModel] public partial class Replaces : Ranged { [Range(1, 8)] public new int N { get; set; } }
[ConstraintModel] public partial class OtherType : Denies { [Range(0, 9)] public new short N { get; set; } }
[ConstraintModel] public partial class Forwards : Ranged { public new int N { get => base.N; set => base.N = value; } }
[ConstraintModel] public partial record Positional([Range(0, 9)] int N) : Abstract;
[ConstraintModel] public partial class Deep : Middle { [Range(0, 3)] public new int N { get; set; } }

// Validator ignores a buddy class, unless the application registers a provider for it.
[ConstraintModel, MetadataType(typeof(Ranged))] public partial class Buddied { [Range(1, 8)] public int N { get; set; } }
