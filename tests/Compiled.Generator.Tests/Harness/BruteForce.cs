using System.Collections;
using System.Collections.Concurrent;
using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;

namespace Compiled.Generator.Tests;

/// <summary>
/// Runs a compiled model's own C# on every assignment. It finds the variables and rules by reflection, with none of the
/// product's code.
/// </summary>
internal static class BruteForce
{
    private const BindingFlags Instance = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private static readonly ConcurrentDictionary<Type, PropertyInfo[]> Variables = new();
    private static readonly ConcurrentDictionary<(Type Model, Type Attribute), List<MemberInfo>> Members = new();

    private static readonly ConcurrentDictionary<PropertyInfo, bool> Optional = new();

    /// <summary>Compares all the queries with brute force.</summary>
    public static void Check(Type model, Random random) => Run(nameof(CheckModel), model, random);

    /// <summary>
    /// Compares the solutions and the objectives' best values with brute force, which is all that a translation
    /// decides.
    /// </summary>
    public static void CheckSolutions(Type model) => Run(nameof(CheckListing), model);

    public static IEnumerable<object> InstancesOf(Type model)
    {
        PropertyInfo[] properties = [.. VariablesOf(model)];
        return Seeded
            .Product(properties.Select(property => AcceptedValuesOf(property.PropertyType, property).ToList()))
            .Select(values =>
            {
                object instance = Activator.CreateInstance(model)!;
                foreach ((PropertyInfo property, object? value) in properties.Zip(values))
                {
                    property.SetValue(instance, value);
                }

                return instance;
            });
    }

    /// <summary>Runs the rules and factors, and lets through what they throw.</summary>
    public static World Describe(object instance)
    {
        (List<object?> values, List<string> broken, double weight) = ([], [], 1.0);
        Visit(instance, instance.GetType(), "", null, isHidden: false, isThere: true);
        return new World([.. values], [.. broken], weight);

        // What is not there has null for each of its variables.
        void Visit(object? value, Type type, string path, PropertyInfo? property, bool isHidden, bool isThere)
        {
            if (ElementOf(type) is { } inner && property!.GetCustomAttribute<LengthAttribute>() is { } lengths)
            {
                object?[] elements = [.. (value as IEnumerable)?.Cast<object?>() ?? []];
                values.AddRange(isHidden ? [] : [isThere ? elements.Length : null]);
                for (int index = 0; index < lengths.MaximumLength; index++)
                {
                    Visit(
                        elements.ElementAtOrDefault(index),
                        inner,
                        $"{path}[{index}]",
                        property,
                        isHidden,
                        index < elements.Length
                    );
                }
            }
            else if (type.IsArray)
            {
                Array array = (Array?)value
                    ?? Array.CreateInstance(
                        typeof(object),
                        [.. property!.GetCustomAttribute<SizeAttribute>()!.Lengths]
                    );
                foreach ((int index, object? element) in array.Cast<object?>().Index())
                {
                    Visit(
                        element,
                        type.GetElementType()!,
                        $"{path}[{(array.Rank == 1 ? $"{index}" : $"{index / array.GetLength(1)}, {index % array.GetLength(1)}")}]",
                        property,
                        isHidden,
                        isThere
                    );
                }
            }
            else if (IsModel(Nullable.GetUnderlyingType(type) ?? type))
            {
                values.AddRange(
                    !isHidden && property is not null && IsOptional(type, property)
                        ? [isThere ? value is not null : null]
                        : []
                );
                string prefix = path.Length == 0 ? "" : path + ".";
                foreach (PropertyInfo own in VariablesOf(Nullable.GetUnderlyingType(type) ?? type))
                {
                    Visit(
                        value is null ? null : own.GetValue(value),
                        own.PropertyType,
                        prefix + own.Name,
                        own,
                        isHidden || own.IsDefined(typeof(HiddenAttribute)),
                        value is not null
                    );
                }

                if (value is null)
                {
                    return;
                }

                broken.AddRange(
                    Marked<RuleAttribute>(value.GetType())
                        .Where(rule => Call(rule, value) is false)
                        .Select(rule => prefix + rule.Name)
                );
                Marked<FactorAttribute>(value.GetType())
                    .ForEach(factor => Weigh((double)Call(factor, value), prefix + factor.Name));
            }
            else if (!isHidden)
            {
                values.Add(value);
                double? chance = property!.GetCustomAttribute<WeightAttribute>()?.Weight;
                Weigh(
                    value is Enum member
                        ? member.GetType().GetField($"{member}")?.GetCustomAttribute<WeightAttribute>()?.Weight ?? 1
                        : (
                            value is null ? 1
                            : value is true ? chance
                            : 1 - chance
                        ) ?? 1,
                    path
                );
            }
        }

        void Weigh(double factor, string name)
        {
            weight *= factor;
            broken.AddRange(factor == 0 ? [name] : []);
        }
    }

    /// <summary>Runs the objectives.</summary>
    public static double[] Costs(object instance) =>
        [
            .. Marked<ObjectiveAttribute>(instance.GetType())
                .Select(member => Convert.ToDouble(Call(member, instance), CultureInfo.InvariantCulture)),
        ];

    private static void Run(string check, Type model, params object[] arguments) =>
        typeof(BruteForce)
            .GetMethod(check, BindingFlags.Static | BindingFlags.NonPublic)!
            .MakeGenericMethod(model)
            .Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null);

    private static Objective<T> ObjectiveOf<T>(MemberInfo member) =>
        (Objective<T>)typeof(T).GetNestedType("Objectives")!.GetProperty(member.Name)!.GetValue(null)!;

    private static void CheckListing<T>()
        where T : notnull
    {
        var space = (Space<T>)typeof(T).GetProperty("All")!.GetValue(null)!;
        (object Instance, World World, double[] Costs)[] all =
        [
            .. InstancesOf(typeof(T)).Select(instance => (instance, Describe(instance), Costs(instance))),
        ];
        (object Instance, World World, double[] Costs)[] solutions = Array.FindAll(all, entry =>
            entry.World.Broken.Length == 0
        );
        Assert.Equal(
            solutions.Select(entry => entry.World.Key).Distinct().Order(),
            space.Enumerate().Select(solution => Describe(solution).Key).Order()
        );
        foreach ((int index, MemberInfo member) in Marked<ObjectiveAttribute>(typeof(T)).Index())
        {
            Assert.Equal(
                solutions.Min(entry => entry.Costs[index]),
                Costs(space.Minimize(ObjectiveOf<T>(member)))[index],
                1e-9
            );
            Assert.Equal(
                solutions.Max(entry => entry.Costs[index]),
                Costs(space.Maximize(ObjectiveOf<T>(member)))[index],
                1e-9
            );
        }
    }

    private static void CheckModel<T>(Random random)
        where T : notnull
    {
        Type model = typeof(T);
        List<(object Instance, World World)> all =
        [
            .. InstancesOf(model).Select(instance => (instance, Describe(instance))),
        ];
        foreach ((object instance, World world) in all.Where((_, index) => index % 7 == 0))
        {
            Assert.Equal(world.Broken.Length == 0, model.GetMethod("IsValid")!.Invoke(instance, null));
            Assert.Equal(
                world.Broken.Order(),
                ((IEnumerable<Rule>)model.GetMethod("BrokenRules")!.Invoke(instance, null)!)
                    .Select(rule => rule.Name)
                    .Order()
            );
        }

        var variables = (VariableList<T>)model.GetProperty("Vars")!.GetValue(null)!;
        Dictionary<string, double[]> costs = all.DistinctBy(entry => entry.World.Key)
            .ToDictionary(entry => entry.World.Key, entry => Costs(entry.Instance));
        var oracle = new Oracle<T>(
            (Space<T>)model.GetProperty("All")!.GetValue(null)!,
            variables,
            all.ConvertAll(entry => entry.World),
            solution => Describe(solution)
        )
        {
            Assumptions = VariablesOf(model)
                .Where(property => property.IsDefined(typeof(AssumptionAttribute)))
                .ToDictionary(
                    property => variables[property.Name],
                    property => property.GetCustomAttribute<AssumptionAttribute>()!.Probability
                ),
            Objectives =
            [
                .. Marked<ObjectiveAttribute>(model)
                    .Select(
                        (member, index) =>
                            (ObjectiveOf<T>(member), (Func<World, double>)(world => costs[world.Key][index]))
                    ),
            ],
        };
        Assert.Empty(Describe(model.GetMethod("Solve")!.Invoke(null, null)!).Broken);
        oracle.CheckAll(random);
    }

    private static bool IsModel(Type type) => type.IsDefined(typeof(ConstraintModelAttribute));

    private static Type? ElementOf(Type type) =>
        type.GetElementType()
        ?? (type.IsGenericType && type.IsAssignableTo(typeof(IEnumerable)) ? type.GenericTypeArguments[0] : null);

    private static bool IsOptional(Type model, PropertyInfo property) =>
        model.IsValueType ? Nullable.GetUnderlyingType(model) is not null : Optional.GetOrAdd(property, _ =>
            {
                NullabilityInfo whole = new NullabilityInfoContext().Create(property);
                return (
                        model == property.PropertyType ? whole : whole.ElementType ?? whole.GenericTypeArguments[0]
                    ).ReadState == NullabilityState.Nullable;
            });

    private static PropertyInfo[] VariablesOf(Type model) =>
        Variables.GetOrAdd(model, _ =>
            [.. model.GetProperties(BindingFlags.Instance | BindingFlags.Public).Where(property => property.CanWrite)]
        );

    private static List<MemberInfo> Marked<TAttribute>(Type model) =>
        Members.GetOrAdd((model, typeof(TAttribute)), _ =>
            [
                .. model
                    .GetInterfaces()
                    .Prepend(model)
                    .SelectMany(owner => owner.GetMembers(Instance))
                    .Where(member => Attribute.IsDefined(member, typeof(TAttribute))),
            ]
        );

    private static object Call(MemberInfo member, object instance) =>
        (member as MethodInfo ?? ((PropertyInfo)member).GetMethod!).Invoke(
            instance,
            BindingFlags.DoNotWrapExceptions,
            null,
            null,
            null
        )!;

    // On an array, the annotations apply to the elements.
    private static IEnumerable<object?> AcceptedValuesOf(Type type, PropertyInfo property) =>
        ValuesOf(type, property)
            .Where(value =>
                ElementOf(type) is not null
                || property
                    .GetCustomAttributes<ValidationAttribute>()
                    .Where(attribute => attribute is not LengthAttribute)
                    .All(attribute => attribute.IsValid(value))
            );

    private static IEnumerable<object?> ValuesOf(Type type, PropertyInfo property)
    {
        if (ElementOf(type) is { } element && property.GetCustomAttribute<LengthAttribute>() is { } bounds)
        {
            return Enumerable
                .Range(bounds.MinimumLength, bounds.MaximumLength - bounds.MinimumLength + 1)
                .SelectMany(length =>
                    Seeded.Product(Enumerable.Repeat(AcceptedValuesOf(element, property).ToList(), length))
                )
                .Select(values =>
                {
                    var array = Array.CreateInstance(element, values.Length);
                    Array.Copy(values, array, values.Length);
                    return type.IsArray
                        ? array
                        : Activator.CreateInstance(typeof(List<>).MakeGenericType(element), array);
                });
        }

        if (type.IsArray)
        {
            int[] lengths = [.. property.GetCustomAttribute<SizeAttribute>()!.Lengths];
            return Seeded
                .Product(
                    Enumerable.Repeat(
                        AcceptedValuesOf(type.GetElementType()!, property).ToList(),
                        lengths.Aggregate((size, length) => size * length)
                    )
                )
                .Select(values =>
                {
                    var array = Array.CreateInstance(type.GetElementType()!, lengths);
                    Seeded
                        .Product(lengths.Select(length => Enumerable.Range(0, length)))
                        .Zip(values)
                        .ToList()
                        .ForEach(entry => array.SetValue(entry.Second, entry.First));
                    return array;
                });
        }

        if (type.IsEnum)
        {
            IEnumerable<object> declared = ((IEnumerable)Enum.GetValues(type)).Cast<object>().Distinct();
            return type.IsDefined(typeof(FlagsAttribute))
                ? Seeded
                    .Subsets([.. declared])
                    .Select(flags =>
                        Enum.ToObject(
                            type,
                            flags.Aggregate(0L, (bits, flag) =>
                                bits | Convert.ToInt64(flag, CultureInfo.InvariantCulture)
                            )
                        )
                    )
                    .Distinct()
                : declared;
        }

        if (Nullable.GetUnderlyingType(type) is { } inner)
        {
            return ValuesOf(inner, property).Prepend(null);
        }

        if (type != typeof(bool) && property.GetCustomAttribute<RangeAttribute>() is { } range)
        {
            decimal step = (decimal)(property.GetCustomAttribute<RangeStepAttribute>()?.Step ?? 1);
            decimal least = Convert.ToDecimal(range.Minimum, CultureInfo.InvariantCulture);
            least = type == typeof(decimal) ? least : Math.Ceiling(least);
            int count = (int)((Convert.ToDecimal(range.Maximum, CultureInfo.InvariantCulture) - least) / step) + 1;
            return Enumerable
                .Range(0, count)
                .Select(index => Convert.ChangeType(least + (index * step), type, CultureInfo.InvariantCulture));
        }

        return type == typeof(bool) ? [false, true]
            : !IsModel(type)
                ? property
                    .GetCustomAttribute<AllowedValuesAttribute>()!
                    .Values.Where(value => value?.GetType() == type || (value is null && !type.IsValueType))
            : !type.IsValueType && IsOptional(type, property) ? InstancesOf(type).Prepend(null)
            : InstancesOf(type);
    }
}
