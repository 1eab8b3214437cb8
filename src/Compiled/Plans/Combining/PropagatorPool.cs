namespace Compiled.Plans.Combining;

/// <summary>
/// Propagators that a plan's configurators borrow for a step at a time, so that starting one copies no tables. A
/// configurator gets back the one that it had, unless another has taken that since; it then makes its choices again.
/// </summary>
internal sealed class PropagatorPool(Func<CancellationToken, Propagator> make)
{
    private static readonly int MostKept = Math.Max(8, 2 * Environment.ProcessorCount);

    // Each with its last user, the longest unused first.
    private readonly List<(Propagator Propagator, object User)> _free = [];

    /// <param name="user">Who takes it.</param>
    /// <param name="isReturning">
    /// Whether that one has had one before. Only such a user shows that several take turns, and so that one more is
    /// worth making.
    /// </param>
    /// <param name="isOwn">Whether it is as the user left it.</param>
    /// <param name="cancellation">Ends the making of a new one early.</param>
    public Propagator Take(object user, bool isReturning, out bool isOwn, CancellationToken cancellation)
    {
        lock (_free)
        {
            int at = _free.Count - 1;
            while (at > 0 && _free[at].User != user)
            {
                at--;
            }

            isOwn = at >= 0 && _free[at].User == user;
            if (isOwn || (at >= 0 && (!isReturning || _free.Count >= MostKept)))
            {
                Propagator propagator = _free[at].Propagator;
                _free.RemoveAt(at);
                return propagator;
            }
        }

        return make(cancellation);
    }

    public void Put(Propagator propagator, object user)
    {
        lock (_free)
        {
            if (_free.Count == MostKept)
            {
                _free.RemoveAt(0);
            }

            _free.Add((propagator, user));
        }
    }
}
