using System.Text;
using Compiled.Compiler.Formats;

namespace Compiled.Tests.Files;

public class AccentsTests
{
    [Theory]
    [InlineData(0x0000, 0x052F)]
    [InlineData(0x1E00, 0x1EFF)]
    [InlineData(0x3040, 0x30FF)]
    [InlineData(0xAC00, 0xD7A3)]
    public void Letters_are_joined_as_Unicode_joins_them(int first, int last)
    {
        string apart = string.Concat(
                Enumerable.Range(first, last + 1 - first).Select(code => (char)code).Where(char.IsLetter)
            )
            .Normalize(NormalizationForm.FormD);
        Assert.Equal(apart.Normalize(), Accents.Join(apart));
    }

    [Fact]
    public void A_mark_that_makes_no_letter_stays() =>
        Assert.Equal("\u0301q\u0301é\u0301", Accents.Join("\u0301q\u0301e\u0301\u0301"));
}
