using Compiled.Basics;
using Compiled.Compiler;

namespace Compiled.Tests.Engine;

/// <summary>Deep inputs on a small stack and with no other thread to go to, as in a browser.</summary>
public class NoThreadsTests
{
    private const int Depth = 9000;

    [Fact]
    public void Nesting_that_the_stack_cannot_hold_is_an_error_in_the_file()
    {
        string xml =
            "<featureModel><struct>"
            + string.Concat(Enumerable.Range(0, Depth).Select(at => $"<and name='F{at}'>"))
            + string.Concat(Enumerable.Repeat("</and>", Depth))
            + "</struct></featureModel>";
        string pict = $"A: 1, 2\n{new string('(', 999)}[A] = 1{new string(')', 999)};";
        Assert.All([(xml, "a.xml"), (pict, "a.pict")], file =>
            Assert.Contains(
                "nested more than",
                Assert.IsType<ModelFileException>(InPlace(() => CompiledModel.Parse(file.Item1, file.Item2))).Message
            )
        );
    }

    [Fact]
    public void A_long_chain_is_counted() =>
        Assert.Equal(
            $"{Depth + 1}",
            InPlace(() =>
                $"{CompiledModel.Parse(Corpus.ToDimacs(Depth, [.. Enumerable.Range(1, Depth - 1).Select(at => (int[])[-at, at + 1])]), "a.cnf").All.Count()}"
            )
        );

    // The result, or what was thrown.
    private static object InPlace(Func<object> work)
    {
        object? result = null;
        var thread = new Thread(
            () => result = Record.Exception(() => result = DeepStack.RunInPlace(work)) ?? result,
            192 << 10
        );
        thread.Start();
        thread.Join();
        return result!;
    }
}
