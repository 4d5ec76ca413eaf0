using Coterie.Contracts.Options;

namespace Coterie.Silo.Http;

internal sealed record MethodDescription(string Name, string Help, bool IsDefault, IEnumerable<OptionDescription> Options)
{
    public static MethodDescription Of(OptionSet method) =>
        new(method.Method!.Name, method.Method.Help, method.Method.IsDefault, method.Options.Select(OptionDescription.Of));
}

/// <param name="Requirement">What a value must be, in words.</param>
internal sealed record OptionDescription(string Name, OptionKind Kind, string Help, string Requirement, object? Default, string[]? Choices)
{
    public static OptionDescription Of(OptionInfo option) =>
        new(option.Name, option.Kind, option.Declared.Help, option.Requirement, option.Default, option.Declared.Choices);
}
