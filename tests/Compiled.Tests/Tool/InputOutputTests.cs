using System.IO.Compression;
using System.Text;
using Compiled.Compiler;
using Compiled.Tool;
using Compiled.Tool.Running;

namespace Compiled.Tests.Tool;

/// <summary>Where the tool's models come from, and what becomes of its output.</summary>
public sealed class InputOutputTests : IDisposable
{
    private const string Optional = "features\n\tR\n\t\toptional\n\t\t\tA\n";
    private const string Pair = "p cnf 2 1\n1 2 0\n";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("cnf", "c t pmc\np cnf 3 1 2\nc p show 1 2 0\n-1 -2 0", "count", "int 3")]
    [InlineData("cnf", "c p weight 1 1 0\n" + Pair, "count", "prec-sci 2.0e+00")]
    [InlineData("cnf", "c p weight 1 0 0\n" + Pair, "count", "prec-sci 1.0e+00")]
    [InlineData("cnf", "p cnf 1 1\nc p weight 1 0 0\n1 0", "solve", "s SATISFIABLE")]
    [InlineData(
        "cnf",
        "p cnf 1 1\nc p weight 1 0 0\n1 0",
        "count",
        "s SATISFIABLE\nc s type wmc\nc s log10-estimate -inf"
    )]
    [InlineData("cnf", "p cnf 1 2\nc p weight 1 0 0\n1 0 -1 0", "count", "s UNSATISFIABLE")]
    [InlineData("cnf", "p cnf 1 1\nc p weight 1 0 0\n1 0", "simplify", "c p weight 1 0.0e+00 0")]
    [InlineData(
        "cnf",
        "p cnf 2 1\nc 1 Wifi\nc 2 Hot spot\n1 -2 0",
        "solve --names --assume 2",
        "v Wifi \"Hot spot\"\nv 0"
    )]
    [InlineData("cnf", "p cnf 2 1\nc 1 Wifi\nc 2 Spot\n1 -2 0", "propagate --names --assume -Wifi", "b -Wifi -Spot\n")]
    [InlineData(
        "cnf",
        "p cnf 2 1\nc 1 Wifi\nc 2 Spot\n1 -2 0",
        "marginalize --names --keep Wifi,Spot",
        "\n-Spot Wifi 0"
    )]
    [InlineData("cnf", "p cnf 3 1\nc p show 1 3 0\n3 0", "infer --task MPE --assume -1", "MPE\n2 0 1\n")]
    [InlineData("uvl", Optional + "                        B", "count", "int 4")]
    [InlineData("uvl", "include\n\tArithmetic.*\n" + Optional, "count", "int 2")]
    [InlineData("uvl", Optional + "\t\t\t\"1\"", "count --assume 1", "a feature is named \"1\"")]
    [InlineData("uvl", Optional + "\t\t\t\"1\"", "count --assume \"1\"", "int 2")]
    [InlineData(
        "uvl",
        Optional + "\t\t\tInteger N\nconstraints\n\tN > 5 & N < 9000",
        "sample --names --assume N=777,-A",
        "R -A N=777 0"
    )]
    [InlineData(
        "uvl",
        Optional + "\t\t\tInteger N\nconstraints\n\tN > 5 & N < 9000",
        "count --assume N,-N=6",
        "int 17986"
    )]
    [InlineData(
        "uvl",
        Optional + "\t\t\tInteger N\nconstraints\n\tN > 5 & N < 9000",
        "cover --over N --assume A,N",
        "true,true,8999\n"
    )]
    [InlineData("pict", "OS: Win, Mac\nBits: 64, 32, 8", "solve --names --assume os=mac,bits=32", "v OS=Mac Bits=32\n")]
    [InlineData("pict", "A: a | b\nB: ~-1, =1+1", "cover", "A,B\na,'=1+1\nb,~-1\n")]
    [InlineData("pict", "Size: 13\", 15\" wide", "solve --names --assume -Size=13\"", "v \"Size=15\"\" wide\"\n")]
    [InlineData("pict", "A: 1, 2, 3", "count --assume A=4", "which has A=1, A=2, A=3.")]
    [InlineData("uvl", Optional + "\t\t\t\"-A\"", "solve --names --assume !A,-A", "v R !A -A\n")]
    [InlineData("txt", "A: 1, 2, 3", "count --format pict", "int 3")]
    [InlineData("txt", "A: 1, 2, 3", "count", "or add --format")]
    [InlineData("cnf", Pair, "count --asume 1", "'count' has no option '--asume'. Did you mean --assume?")]
    [InlineData("cnf", Pair, "count --names", "'count' has no option '--names'")]
    [InlineData("cnf", Pair, "cover --group 1,2", "--group takes variables and a strength")]
    public void A_command_prints(string extension, string text, string command, string expected)
    {
        ToolRun run = ToolRun.Of([.. command.Split(' '), _scratch.Write("a." + extension, text)]);
        Assert.Contains(expected, run.Output + run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_group_raises_the_strength_of_its_variables() =>
        Assert.Equal(
            1 + 8,
            ToolRun.Of("cover", _scratch.Write("a.cnf", "p cnf 5 0"), "--group", "1 2 3 @ 3").Lines.Length
        );

    [Fact]
    public void Standard_input_and_gzip_are_read()
    {
        byte[] packed = Pack(Encoding.UTF8.GetBytes(Pair));
        Assert.Equal("3", ToolRun.Of("count", _scratch.Write("a.CNF.gz", packed)).LastWord);
        Assert.Equal(
            3,
            CompiledModel
                .Load(_scratch.Write("two.cnf.gz", [.. Pack("p cnf 2 1\n"u8.ToArray()), .. Pack("1 2 0"u8.ToArray())]))
                .All.Count()
        );
        Assert.EndsWith(
            "int 3\n",
            Run(packed, new StringWriter { NewLine = "\n" }, "count", "-", "--format", "dimacs").Output,
            StringComparison.Ordinal
        );
        Assert.Contains("Add --format", Run(packed, new StringWriter(), "count", "-").Error, StringComparison.Ordinal);
        Assert.All(Enumerable.Range(2, packed.Length - 2), length =>
            Assert.Contains(
                "damaged or cut short",
                ToolRun.Of("count", _scratch.Write("a.cnf.gz", packed[..length])).Error,
                StringComparison.Ordinal
            )
        );
    }

    [Fact]
    public void The_size_limit_holds_after_decompression()
    {
        byte[] megabyte = Pack(new byte[1 << 20]);
        ToolRun run = ToolRun.Of(
            "count",
            _scratch.Write("a.cnf.gz", [.. Enumerable.Repeat(megabyte, 513).SelectMany(bytes => bytes)])
        );
        Assert.Contains("larger than the limit of 512 MB once it is decompressed", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(32, 141, "")]
    [InlineData(28, 1, "error: The output cannot be written. No space left\n")]
    public void A_closed_pipe_ends_the_run_quietly_and_a_full_disk_with_one_line(int cause, int exitCode, string error)
    {
        using var output = new FailingWriter(cause);
        ToolRun run = Run("p cnf 40 0"u8.ToArray(), output, "solve", "--all", "-", "--format", "cnf");
        Assert.Equal((exitCode, error), (run.ExitCode, run.Error));
    }

    [Fact]
    public void A_refusal_names_its_true_cause()
    {
        Assert.Contains("This is a directory", ToolRun.Of("count", _scratch.Folder).Error, StringComparison.Ordinal);
        Assert.Contains(
            "This is a directory",
            Assert.Throws<ModelFileException>(() => CompiledModel.Load(_scratch.Folder)).Message,
            StringComparison.Ordinal
        );
        string[] chain =
        [
            .. Enumerable
                .Range(0, 103)
                .Select(at =>
                    _scratch.Write($"m{at}.uvl", (at < 102 ? $"imports\n\tm{at + 1}\n" : "") + "features\n\tR")
                ),
        ];
        Assert.Contains("more than 100 deep", ToolRun.Of("count", chain[1]).Error, StringComparison.Ordinal);
        Assert.Equal("1", ToolRun.Of("count", chain[2]).LastWord);
    }

    private static ToolRun Run(byte[] input, TextWriter output, params string[] args)
    {
        using var error = new StringWriter { NewLine = "\n" };
        int exitCode = CommandLine.Run(
            args,
            new Terminal(output, error, IsInteractive: false, default) { OpenInput = () => new MemoryStream(input) }
        );
        return new ToolRun(exitCode, $"{output}", $"{error}");
    }

    private static byte[] Pack(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    private sealed class FailingWriter(int cause) : TextWriter
    {
        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value) => throw new IOException("No space left", cause);
    }
}
