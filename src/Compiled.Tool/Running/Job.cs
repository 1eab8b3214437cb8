using Compiled.Compiler;
using Compiled.Compiler.Formats;
using Compiled.Modelling.Theories;
using Compiled.Planning;
using Compiled.Plans;

namespace Compiled.Tool.Running;

/// <summary>One run of a command: its input, and the limits that its work and its plans keep to.</summary>
internal sealed class Job(Terminal terminal, ModelInput input, long maxMemory, CancellationToken cancellation)
{
    public TextWriter Output => terminal.Output;

    public long MaxMemory => maxMemory;

    public CancellationToken Cancellation => cancellation;

    public ModelInput Input => input;

    public ModelFile File => input.File;

    public ModelDefinition Model => File.Model;

    public LiteralNames Names => input.Names;

    public required Spelling Spelling { get; init; }

    public void Warn(string warning) => terminal.Warn(warning);

    /// <summary>Does the long part of a command, which is given a way to say how far it is.</summary>
    public T Work<T>(string stage, Func<Action<string>, T> work) => Progress.Run(terminal, stage, work, cancellation);

    /// <summary>Plans the model. A plan that does not keep the variables can only be counted.</summary>
    public Planned Plan(bool keepsVariables, bool usesSolver = false, int mostMegabytes = 1024) =>
        Work("planning", report => Planner.Run(
                Model,
                new PlannerOptions
                {
                    // The plan's arrays double as they grow, and the cache and the queries need room beside it.
                    Budget = (int)Math.Clamp(maxMemory >> 24, 1, mostMegabytes),
                    CacheBytes = Math.Min(maxMemory / 8, 1L << 30),
                    LimitsWork = usesSolver,
                    GivesUpEarly = usesSolver,
                    UsesSolver = usesSolver,
                    KeepsVariables = keepsVariables,
                    Advice = "raise --max-memory",
                    Progress = report,
                },
                cancellation
            ));

    /// <summary>Plans the model for all queries, and makes sure that it has a solution.</summary>
    /// <param name="usesSolver">Whether what does not fit is left to the solver.</param>
    /// <param name="mostMegabytes">A limit on the budget, beside that of the memory.</param>
    public CompiledModel Compile(bool usesSolver = false, int mostMegabytes = 1024)
    {
        var model = new CompiledModel(Plan(keepsVariables: true, usesSolver, mostMegabytes).Plan, [], File.Domains);
        return Work("solving", _ => model.Model.Engine.HasSolution([], cancellation))
            ? model
            : throw Reasons.NoSolution(this);
    }
}
