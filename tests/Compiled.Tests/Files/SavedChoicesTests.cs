using System.ComponentModel.DataAnnotations;
using Compiled.Tests.Queries;

namespace Compiled.Tests.Files;

public class SavedChoicesTests
{
    // Users have text like this, so the file is never written again.
    private static string Format1 =>
        File.ReadAllText(Repository.PathOf("tests/Compiled.Tests/Files/Format1.choices.json")).TrimEnd();

    [Fact]
    public void Format_1_still_opens_whole()
    {
        Space<Van> restored = SavedFiles.InOddCulture(() => Van.All.Restore(Format1));
        Assert.Equal(
            Van.All.Enumerate()
                .Count(van =>
                    van is { Fuel: not Fuel.Diesel, Doors: [true, ..], Shelves: null or >= 2, Price: <= 1000.5m }
                    && (van.Cabin.IsHeated is null || !van.Doors[1] || van.Doors[2])
                    && van.Cabin.Seats > (van.Doors[2] ? 2 : 0)
                ),
            restored.Count()
        );
        Assert.Equal(Format1, SavedFiles.InOddCulture(restored.Save));
    }

    [Theory]
    [InlineData("""{"variable":"Fuel","in":["Steam"]}""", "Fuel is Steam")]
    [InlineData("""{"variable":"Fuel","in":["Steam","Petrol"]}""", "Fuel is Steam")]
    [InlineData("""{"variable":"Cabin.Seats","in":[9]}""", "Cabin.Seats is 9")]
    [InlineData("""{"variable":"Horn","in":[true]}""", "Horn")]
    [InlineData("""{"not":{"variable":"Horn","in":[true]}}""", "Horn")]
    [InlineData("""{"sum":[{"times":1,"objective":"Tax"}],"atMost":3}""", "Tax")]
    public void A_choice_on_something_lost_is_reported_and_given_up(string choice, string words)
    {
        Space<Van> restored = Van.All.Restore(
            $$"""{"format":1,"choices":[{"variable":"Doors[1]","in":[true]},{{choice}}]}"""
        );
        Assert.Contains(words, $"{Assert.Single(restored.Explain().Choices)}");
        Assert.False(Van.All.Restore(restored.Save()).IsConsistent);
        Assert.Equal([true], restored.Without(Assert.Single(restored.Repairs())).Possible(Van.Vars.Doors[1]));
    }

    [Theory]
    [InlineData("", "character")]
    [InlineData("[]", "the object that Save writes")]
    [InlineData("""{"format":3,"choices":[]}""", "format 3")]
    [InlineData("""{"format":1,"choices":[{"variable":"Fuel"}]}""", "needs \"in\"")]
    [InlineData("""{"format":1,"choices":[{"variable":"Fuel","in":[],"on":1}]}""", "\"on\" does not belong")]
    [InlineData("""{"format":1e999999999,"choices":[]}""", "character")]
    public void Malformed_text_is_refused_in_clear_words(string json, string words) =>
        Assert.Contains(words, Assert.Throws<FormatException>(() => Van.All.Restore(json)).Message);

    [Fact]
    public void A_choice_keeps_its_meaning_when_the_model_gains_and_loses_values()
    {
        (Space<OldSubscription> all, Variable<OldSubscription, int> seats) = (
            OldSubscription.All,
            OldSubscription.Vars.Seats
        );
        Means(all.With(seats.AtMost(4)), now => now.Seats <= 4);
        Means(all.With(seats.AtLeast(3)), now => now.Seats >= 3);
        Means(all.With(!seats.Between(2, 4)), now => now.Seats is not (>= 2 and <= 4));
        Means(all.With(seats.In(2, 3, 4)), now => now.Seats is 2 or 3 or 4);
        Means(all.With(seats.IsNot(1) & seats.IsNot(2)), now => now.Seats > 2);
        Means(all.Where(old => old.Seats >= 2 && old.Seats < 7), now => now.Seats is >= 2 and < 7);
        Means(all.Where(old => old.Seats == 6 || old.Seats == 1), now => now.Seats is 6 or 1);
        Means(all.Where(old => old.Tier == OldTier.Pro || old.Tier == OldTier.Team), now =>
            now.Tier is NewTier.Pro or NewTier.Team
        );
        Means(all.Where(old => old.Tier != OldTier.Pro), now => now.Tier != NewTier.Pro);
        Means(all.Where(old => old.Extras.HasFlag(OldExtras.Mail)), now => now.Extras.HasFlag(NewExtras.Mail));
        Means(all.Where(old => !old.Extras.HasFlag(OldExtras.Mail | OldExtras.Chat)), now =>
            !now.Extras.HasFlag(NewExtras.Both)
        );
        Means(all.Where(old => old.Extras == (OldExtras.Mail | OldExtras.Chat)), now => now.Extras == NewExtras.Both);

        static void Means(Space<OldSubscription> old, Func<NewSubscription, bool> meaning) =>
            Assert.Equal(
                NewSubscription.All.Enumerate().Where(meaning).ToHashSet(),
                NewSubscription.All.Restore(OldSubscription.All.Restore(old.Save()).Save()).Enumerate().ToHashSet()
            );
    }

    [Fact]
    public void Huge_and_deep_text_is_refused()
    {
        Assert.Throws<FormatException>(() => Van.All.Restore(Format1 + new string(' ', 2_000_000)));
        Assert.Throws<FormatException>(() => Van.All.Restore(new string('[', 500_000)));
    }

    [Fact]
    public void Damaged_text_is_restored_or_refused_and_nothing_else()
    {
        int refused = 0;
        Seeded.Check(400, random =>
        {
            int at = random.Next(Format1.Length);
            string damaged = Format1
                .Remove(at, Math.Min(random.Next(3), Format1.Length - at))
                .Insert(at, random.Pick("", "9", "\"", "]", "-", "\\", "null,", "e9"));
            Exception? fault = Record.Exception(() => Van.All.Restore(damaged).Count());
            Assert.True(fault is null or FormatException, $"{fault}");
            refused += fault is null ? 0 : 1;
        });
        Assert.True(refused > 200);
    }
}

internal enum OldTier
{
    Free,
    Pro,
    Team,
}

internal enum NewTier
{
    Plus,
    Max,
    Pro,
    Team,
}

[Flags]
internal enum OldExtras
{
    None = 0,
    Mail = 1,
    Chat = 2,
}

[Flags]
internal enum NewExtras
{
    None = 0,
    Phone = 1,
    Mail = 2,
    Chat = 4,
    Both = Mail | Chat,
}

[ConstraintModel]
internal sealed partial record OldSubscription(OldTier Tier, [Range(1, 4)] int Seats, OldExtras Extras);

[ConstraintModel]
internal sealed partial record NewSubscription(NewTier Tier, [Range(1, 8)] int Seats, NewExtras Extras);
