namespace BuildingControl.Core.Identification.Lags;

/// <summary>
/// What the default model takes for the heat. Any water sensor can mislead: a flow that is some other pump's, or a
/// return sensor that reads the supply. The numbers are those of the API and of saved states.
/// </summary>
internal enum HeatMeasure
{
    /// <summary>The heat meter, or else the flow times the water's cooling.</summary>
    Delivered,

    /// <summary>The heat meter, with no water signal.</summary>
    Meter,

    /// <summary>The flow and the inlet temperature, through the usual emitter.</summary>
    Water,

    /// <summary>The inlet alone. In a log the water counts as running, and in a zone as commanded.</summary>
    Supply,

    /// <summary>The flow alone. In a log the inlet counts as constant.</summary>
    Flow,
}
