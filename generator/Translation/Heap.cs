using Compiled.Modelling.Terms;

namespace Compiled.Generator.Translation;

/// <summary>When and where the code made an object, and the conditions that its frame had then.</summary>
internal sealed record Birth(long Time, Frame Frame, int Path, int Returns, int[] Guards);

/// <summary>
/// Says which objects the code may change. A change is made in place, under the conditions of reaching it, so that
/// every alias sees it and no other path does.
/// </summary>
internal sealed class Heap(Evaluator evaluator)
{
    private readonly List<Reference> _changeable = [];
    private long _time;
    private long _fence;
    private List<Reference>? _read;

    /// <summary>Stands for the objects that have been made so far.</summary>
    public int Mark => _changeable.Count;

    /// <summary>How many changes there have been.</summary>
    public long Changes { get; private set; }

    public T Add<T>(T made)
        where T : Reference
    {
        Frame frame = evaluator.Frame;
        made.Birth = new Birth(_time++, frame, frame.State.Path, frame.Returns.Count, [.. evaluator.GuardsIn(frame)]);
        _changeable.Add(made);
        return made;
    }

    /// <summary>Ends the changes to all that was made after a mark.</summary>
    public void Freeze(int mark, bool isStatic = false)
    {
        foreach (Reference made in _changeable.Skip(mark))
        {
            (made.Birth, made.IsStatic) = (null, isStatic);
        }

        _changeable.RemoveRange(mark, _changeable.Count - mark);
    }

    /// <summary>The condition under which a change to an object happens here.</summary>
    public int Change(Reference target)
    {
        if (target.Birth is not { } birth || birth.Time < _fence || target.Locks > 0)
        {
            throw evaluator.Unsupported(
                target.Birth is null
                    ? "A rule can change only what it has made itself. Change a copy, as ToArray gives."
                : target.Locks > 0 ? "It changes a collection that is being enumerated. Enumerate a copy."
                : "LINQ does not say how often it runs this lambda, so it cannot change anything. Use a foreach."
            );
        }

        // The calls that were under way when it was made have stood still since.
        Frame frame = birth.Frame;
        while (!frame.IsRunning)
        {
            frame = frame.Caller!;
        }

        Changes++;
        IEnumerable<int> atBirth =
            frame == birth.Frame
                ?
                [
                    birth.Path,
                    .. birth.Guards,
                    .. frame.Returns.Take(birth.Returns).Select(exit => Circuit.Not(exit.Path)),
                ]
                : [];
        return evaluator.Circuit.All(evaluator.ConditionsFrom(frame).Except(atBirth));
    }

    /// <summary>Runs code that may change only what it makes.</summary>
    public Term Fence(Func<Term> run)
    {
        long outer = _fence;
        _fence = _time;
        try
        {
            return run();
        }
        finally
        {
            _fence = outer;
        }
    }

    public void NoteRead(Reference source)
    {
        if (source.Birth is not null)
        {
            _read?.Add(source);
        }
    }

    /// <summary>
    /// Works out elements before C# would. All that this reads is locked until they have been enumerated, so it makes
    /// no difference.
    /// </summary>
    public IEnumerable<Element> Early(Func<Element[]> list)
    {
        (List<Reference>? outer, long start) = (_read, _time);
        List<Reference> read = _read = [];
        Element[] elements;
        try
        {
            elements = list();
        }
        finally
        {
            _read = outer;
        }

        outer?.AddRange(read);
        read.RemoveAll(source => !(source.Birth?.Time < start));
        read.ForEach(source => source.Locks++);
        try
        {
            foreach (Element element in elements)
            {
                yield return element;
            }
        }
        finally
        {
            read.ForEach(source => source.Locks--);
        }
    }
}
