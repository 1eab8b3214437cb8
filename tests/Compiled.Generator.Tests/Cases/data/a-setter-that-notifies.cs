// Prints: 3
// Needs: 14
Console.WriteLine(M.All.Count());

[ConstraintModel]
public partial class M
{
    public event Action? Changed;

    [InModel] public bool Wifi { get; set { field = value; Changed?.Invoke(); } }
    [InModel] public bool Hotspot { get; set { field = value; Changed?.Invoke(); } }

    [Rule] bool NeedsWifi => !Hotspot || Wifi;
}
