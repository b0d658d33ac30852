namespace BuildingControl.Core.Settings;

/// <summary>One mistake in settings or in a step.</summary>
/// <param name="Field">The field, as the API and scenarios spell it.</param>
/// <param name="Description">What is wrong and what is allowed, worded to follow the field's name.</param>
internal readonly record struct Violation(string Field, string Description)
{
    public override string ToString() => $"{Field} {Description}";
}
