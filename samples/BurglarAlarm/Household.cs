using Compiled;

namespace BurglarAlarm;

/// <summary>
/// Example 2.1 of Kohlas, Haenni and Moral, "Propositional information systems", with their a1 to a6 as the
/// assumptions. The probabilities are made up for this sample.
/// </summary>
[ConstraintModel]
public partial record Household
{
    public bool Alarm { get; init; }
    public bool Burglary { get; init; }
    public bool Earthquake { get; init; }
    public bool RadioConfirms { get; init; }
    public bool WatsonPhones { get; init; }
    public bool GibbsonPhones { get; init; }
    public bool DaughterPhones { get; init; }

    [Assumption(0.95)]
    public bool AlarmWorks { get; init; }

    [Assumption(0.01)]
    public bool OtherCause { get; init; }

    [Assumption(0.10)]
    public bool WatsonJokes { get; init; }

    [Assumption(0.50)]
    public bool GibbsonCannotHear { get; init; }

    [Assumption(0.30)]
    public bool DaughterAtHome { get; init; }

    [Assumption(0.90)]
    public bool QuakeRegistered { get; init; }

    [Rule]
    bool WhatRings => Alarm == (((Burglary || Earthquake) && AlarmWorks) || OtherCause);

    [Rule]
    bool Watson => WatsonPhones == (Alarm || WatsonJokes);

    [Rule]
    bool Gibbson => GibbsonPhones == (Alarm && !GibbsonCannotHear);

    [Rule]
    bool Daughter => DaughterPhones == (Alarm && DaughterAtHome);

    [Rule]
    bool Radio => RadioConfirms == (Earthquake && QuakeRegistered);
}
