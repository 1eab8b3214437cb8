using Compiled.Basics;
using Compiled.Modelling.Theories;

namespace Compiled.Simplifying.Decomposing;

/// <summary>Variables that share no clause with any others, renumbered from 1, with their clauses and groups.</summary>
/// <param name="Variables">For each variable from 1 on, the one of the whole problem.</param>
/// <param name="Roles">For each variable, its role.</param>
/// <param name="Cnf">The clauses and groups.</param>
internal sealed record Component(int[] Variables, Role[] Roles, Cnf Cnf)
{
    public int Size => Variables.Length - 1;

    /// <summary>Splits the wanted open variables of a normalized problem.</summary>
    public static List<Component> Split(Problem problem, Func<int, bool> isWanted)
    {
        Cnf cnf = problem.Cnf;
        var sets = new DisjointSets(cnf.Variables);
        foreach (int[] literals in cnf.Clauses.Concat(cnf.Groups))
        {
            cnf.Checkpoint();
            for (int i = 1; i < literals.Length; i++)
            {
                sets.Unite(sets.Find(Literal.Variable(literals[i - 1])), Literal.Variable(literals[i]));
            }
        }

        int[] leaderOf =
        [
            .. Enumerable
                .Range(0, cnf.Variables)
                .Select(variable => problem.IsOpen(variable) && isWanted(variable) ? sets.Find(variable) : -1),
        ];
        Groups members = Groups.Invert(cnf.Variables, leaderOf);
        var byLeader = new Component?[cnf.Variables];
        int[] local = new int[cnf.Variables];
        for (int leader = 1; leader < cnf.Variables; leader++)
        {
            if (members.Count(leader) > 0)
            {
                int[] variables = new int[members.Count(leader) + 1];
                Array.Copy(members.Items, members.Start[leader], variables, 1, variables.Length - 1);
                for (int i = 1; i < variables.Length; i++)
                {
                    local[variables[i]] = Literal.Of(i);
                }

                byLeader[leader] = new Component(
                    variables,
                    Array.ConvertAll(variables, variable => problem.Roles[variable]),
                    new Cnf(variables.Length, cnf.Cancellation)
                );
            }
        }

        Converter<int, int> renumber = literal =>
        {
            cnf.Checkpoint();
            return Literal.Substitute(literal, local[Literal.Variable(literal)]);
        };
        cnf.Clauses.ForEach(clause =>
            byLeader[leaderOf[Literal.Variable(clause[0])]]!.Cnf.Clauses.Add(Array.ConvertAll(clause, renumber))
        );
        cnf.Groups.ForEach(group =>
            byLeader[leaderOf[Literal.Variable(group[0])]]!.Cnf.Groups.Add(Array.ConvertAll(group, renumber))
        );
        return [.. byLeader.OfType<Component>()];
    }

    /// <summary>A problem of its own, to rewrite without changing the component.</summary>
    public Problem ToProblem() =>
        new(
            new Cnf(Cnf.Variables, Cnf.Cancellation) { Clauses = [.. Cnf.Clauses], Groups = [.. Cnf.Groups] },
            [.. Roles]
        );
}
