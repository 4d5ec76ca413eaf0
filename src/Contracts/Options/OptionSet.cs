using System.Collections.Concurrent;
using System.Reflection;

namespace Coterie.Contracts.Options;

/// <summary>The options that a record declares: its own first, then those of its base.</summary>
public sealed class OptionSet
{
    private static readonly ConcurrentDictionary<Type, OptionSet> Known = new();

    private OptionSet(Type type)
    {
        Type = type;
        Method = type.GetCustomAttribute<MethodAttribute>();
        object defaults = Create();
        Options =
        [
            .. from property in type.GetProperties()
               let declared = property.GetCustomAttribute<OptionAttribute>()
               where declared is not null
               orderby property.DeclaringType == type ? 0 : 1, property.MetadataToken
               select new OptionInfo(property, declared, defaults),
        ];
    }

    public Type Type { get; }

    public MethodAttribute? Method { get; }

    public IReadOnlyList<OptionInfo> Options { get; }

    public static OptionSet Of(Type type) => Known.GetOrAdd(type, type => new(type));

    public static void Validate(object options)
    {
        foreach (OptionInfo option in Of(options.GetType()).Options)
        {
            option.Validate(options);
        }

        if ((options as IConstrainedOptions)?.FindContradiction() is { } contradiction)
        {
            throw new CoterieException(ErrorCodes.InvalidOption, contradiction);
        }
    }

    /// <summary>The options that differ from their defaults.</summary>
    public static IEnumerable<(OptionInfo Option, object Value)> Changed(object options) =>
        from option in Of(options.GetType()).Options
        let value = option.Get(options)
        where value is not null && !value.Equals(option.Default)
        select (option, value);

    /// <summary>Those of them that 0.1.109 lacks.</summary>
    public static IEnumerable<OptionInfo> ChangedAndNewer(object options) =>
        Of(options.GetType()).Options.Where(option => option.Declared.Kernels > 0 && !Equals(option.Get(options), option.Default));

    public object Create() => Activator.CreateInstance(Type)!;

    public OptionInfo? Find(string nameOrFlag) => Options.FirstOrDefault(option => option.Name == nameOrFlag || option.Flag == nameOrFlag);
}
