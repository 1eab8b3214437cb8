namespace Compiled.Tests.Tool;

/// <summary>How the tool prints a result parameter of a PICT model that a row's inputs do not fix.</summary>
public sealed class OpenResultTests : IDisposable
{
    private const string Booking =
        "Seats: 1, 2, 3\nClass: 1, 2\n$Outcome: booked, refused\nIF [Seats] = 1 THEN [$Outcome] = \"refused\";";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(Booking, "1,1,refused 1,2,refused 2,1,? 2,2,? 3,1,? 3,2,?")]
    [InlineData("A: 1, 2\n$R: x, y, z\n[$R] <> \"x\";\nIF [A] = 1 THEN [$R] <> \"y\";", "1,z 2,?")]
    [InlineData("A: 1, 2\n$R: 1, 2\n$S: 1, 2\n[$R] = [$S];\nIF [A] = 1 THEN [$R] = 2;", "1,2,2 2,?,?")]
    [InlineData("A: 1, 2\nB: only\n$R: x\n$S: x, y", "1,only,x,? 2,only,x,?")]
    public void A_cover_has_a_result_only_where_the_rules_fix_it(string text, string rows) =>
        Assert.Equal(rows.Split(' '), Run(text, "cover").Lines.Skip(1).Order(StringComparer.Ordinal));

    [Theory]
    [InlineData("--over", "Seats,$Outcome")]
    [InlineData("--assume", "$Outcome=refused")]
    public void A_result_that_is_combined_or_assumed_has_its_value(string option, string value)
    {
        ToolRun run = Run(Booking, "cover", option, value);
        Assert.Contains(run.Lines, line => line is "2,1,refused" or "2,2,refused");
        Assert.DoesNotContain('?', run.Output);
    }

    [Theory]
    [InlineData("solve", "Seats=1 Class=2 $Outcome=refused")]
    [InlineData("solve", "Seats=2 Class=2 $Outcome=?")]
    [InlineData("sample", "Seats=2 Class=2 $Outcome=?")]
    public void A_row_of_names_marks_an_open_result_and_can_be_assumed(string command, string row) =>
        Assert.Contains(row, Run(Booking, command, "--names", "--assume", row).Output, StringComparison.Ordinal);

    [Fact]
    public void A_list_of_all_solutions_has_each_value_of_an_open_result() =>
        Assert.Equal(
            ["v Seats=2 Class=1 $Outcome=booked", "v Seats=2 Class=1 $Outcome=refused"],
            Run(Booking, "solve", "--all", "--names", "--assume", "Seats=2 Class=1")
                .Lines.Where(line => line.Contains('$', StringComparison.Ordinal))
                .Order(StringComparer.Ordinal)
        );

    private ToolRun Run(string text, params string[] args) => ToolRun.Of([.. args, _scratch.Write("a.pict", text)]);
}
