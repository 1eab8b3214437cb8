using System.Collections;
using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using Compiled.Basics;

namespace Compiled.Runtime;

/// <summary>For generated code: compares a static's value with the one that the build used.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class StaticData
{
    /// <summary>Stands for a lambda or a method, whose code cannot change.</summary>
    internal static Action AnyDelegate => () => { };

    /// <summary>True if the value has the fingerprint, and false if its initializer has yet to run.</summary>
    /// <param name="name">The static, as "Type.Member".</param>
    /// <param name="value">Its value now.</param>
    /// <param name="fingerprint">That of the value that the build used.</param>
    /// <exception cref="InvalidOperationException">It has another value.</exception>
    public static bool Agrees(string name, object? value, ulong fingerprint) =>
        Agrees(name, value, fingerprint, _ => null);

    /// <summary>The same for a value with objects in it, given a function that lists the members that count.</summary>
    /// <inheritdoc cref="Agrees(string, object, ulong)"/>
    public static bool Agrees(string name, object? value, ulong fingerprint, Func<object, object?[]?> membersOf)
    {
        // An ImmutableArray that has yet to be initialized cannot be enumerated.
        bool isBlank = value is ValueType and IStructuralEquatable and IList && value.GetHashCode() == 0;
        if (
            !isBlank
            && (
                FingerprintOf(value, membersOf) == fingerprint
                || FingerprintOf(value, membersOf, isUnordered: true) == fingerprint
            )
        )
        {
            return true;
        }

        // An earlier initializer of the same type may use the model, as in "static readonly Car First = Solve();".
        if (value is null or ValueType && IsInitializing(Check.NotNull(name).Split('.')[0]))
        {
            return false;
        }

        throw new InvalidOperationException(
            $"The model was built with the value that the initializer of {name} gives, but {name} "
                + "has another now, so the answers would be wrong. "
                + "A static constructor, a helper or the order of initializers has changed it. "
                + "Give it its final value in its initializer."
        );
    }

    /// <summary>
    /// A hash that is the same for a value as a program has it and as the build does, on every runtime.
    /// </summary>
    internal static ulong FingerprintOf(
        object? value,
        Func<object, object?[]?>? membersOf = null,
        bool isUnordered = false
    )
    {
        var hash = new Hash(membersOf, isUnordered);
        hash.Add(value, 0);
        return hash.Value;
    }

    private static bool IsInitializing(string type) =>
        new StackTrace().ToString().Split('\n').Any(frame => frame.Contains("..cctor") && frame.Contains(type));

    /// <summary>
    /// As a comparer it is shown each item of a tuple, which in .NET Standard has no other way to list them.
    /// </summary>
    private sealed class Lister(List<object?> items) : IEqualityComparer
    {
        bool IEqualityComparer.Equals(object? x, object? y)
        {
            items.Add(x);
            return true;
        }

        int IEqualityComparer.GetHashCode(object obj) => 0;
    }

    /// <summary>FNV-1a over a value's text.</summary>
    private sealed class Hash(Func<object, object?[]?>? membersOf, bool isUnordered)
    {
        // Objects can refer to each other, so only those near the top count.
        private const int MostDepth = 4;

        public ulong Value { get; private set; } = 0xCBF29CE484222325;

        public void Add(object? value, int depth)
        {
            object?[]? members = value is null ? null : membersOf?.Invoke(value);
            IEnumerable? items =
                members is null ? ItemsOf(value)
                : depth++ < MostDepth ? members
                : null;
            if (items is null)
            {
                Add(TextOf(members ?? value), ';');
                return;
            }

            Add("", '[');
            ulong sum = 0;
            foreach (object? item in items)
            {
                Hash own = isUnordered ? new Hash(membersOf, isUnordered) : this;
                own.Add(item, depth);
                sum = unchecked(sum + (own.Value ^ (own.Value >> 29)));
            }

            Add(isUnordered ? TextOf(sum) : "", ']');
        }

        private static IEnumerable? ItemsOf(object? value) =>
            value switch
            {
                string => null,
                IDictionary pairs => EntriesOf(pairs),
                IEnumerable items => items,
                IStructuralEquatable tuple => ItemsOf(tuple),
                _ => null,
            };

        private static IEnumerable<object?[]> EntriesOf(IDictionary pairs)
        {
            foreach (DictionaryEntry entry in pairs)
            {
                yield return [entry.Key, entry.Value];
            }
        }

        private static string TextOf(object? value) =>
            value switch
            {
                null => "null",
                string text => $"\"{text}\"",
                bool truth => truth ? "true" : "false",
                Delegate => "function",
                Enum => TextOf(Convert.ChangeType(value, Convert.GetTypeCode(value), CultureInfo.InvariantCulture)),
                char letter => TextOf((int)letter),
                float single => TextOf((double)single),
                double real => double.IsNaN(real) ? "NaN" : TextOf(BitConverter.DoubleToInt64Bits(real)),
                decimal exact => exact == 0
                    ? "0"
                    : exact.ToString("0.############################", CultureInfo.InvariantCulture),
                BigInteger whole => whole.ToString(CultureInfo.InvariantCulture),
                IConvertible => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
                _ => "object",
            };

        // A tuple of more than seven items keeps the rest in another, which it shows as its eighth.
        private static IEnumerable<object?> ItemsOf(IStructuralEquatable tuple)
        {
            List<object?> items = [];
            tuple.Equals(tuple, new Lister(items));
            return items.Take(7).Concat(items.Skip(7).Cast<IStructuralEquatable>().SelectMany(ItemsOf));
        }

        private void Add(string text, char end)
        {
            foreach (char letter in text + end)
            {
                Value = unchecked((Value ^ letter) * 0x100000001B3);
            }
        }
    }
}
