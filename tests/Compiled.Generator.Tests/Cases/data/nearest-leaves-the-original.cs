// Prints: 3 2 kept 0 0
var stored = new Stored { Quantity = 3, Note = "kept" };
int events = 0;
stored.PropertyChanged += (_, _) => events++;
Stored mended = Stored.All.Nearest(stored);
Console.WriteLine($"{stored.Quantity} {mended.Quantity} {mended.Note}");
mended.Quantity = 1;
Console.WriteLine(events);
Console.WriteLine(Unset.All.Nearest(new Unset()).Flags.Count(flag => flag));

[ConstraintModel] partial class Stored : System.ComponentModel.INotifyPropertyChanged
{
    readonly int[] _cell = [0];
    public event System.ComponentModel.PropertyChangedEventHandler? PropertyChanged;
    [InModel, Range(0, 3)] public int Quantity { get => _cell[0]; set { _cell[0] = value; PropertyChanged?.Invoke(this, new("Quantity")); } }
    public string Note { get; set; } = "";
    [Rule] bool Few => Quantity < 3;
}

[ConstraintModel] partial class Unset
{
    [InModel, MaxLength(2)] public System.Collections.Immutable.ImmutableArray<bool> Flags { get; init; }
    [Rule] bool None => !Flags.Contains(true);
}
