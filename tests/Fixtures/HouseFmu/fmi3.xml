<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="3.0" modelName="House" instantiationToken="house">
  <CoSimulation modelIdentifier="house" />
  <UnitDefinitions>
    <Unit name="K">
      <BaseUnit K="1" />
    </Unit>
    <Unit name="Fahrenheit">
      <BaseUnit K="1" factor="0.5555555555555556" offset="255.37222222222223" />
    </Unit>
    <Unit name="kilowatt">
      <BaseUnit kg="1" m="2" s="-3" factor="1000" />
    </Unit>
    <Unit name="l/h" />
  </UnitDefinitions>
  <TypeDefinitions>
    <Float64Type name="Temperature" unit="K" />
  </TypeDefinitions>
  <ModelVariables>
    <Float64 name="valve" valueReference="0" causality="input" unit="1" min="0" max="1" start="0">
      <Alias name="opening" />
    </Float64>
    <Float64 name="supply" valueReference="1" causality="input" unit="Fahrenheit" start="122" />
    <Float64 name="outdoors" valueReference="2" causality="input" unit="K" start="273.15" />
    <Float64
      name="room.T"
      valueReference="3"
      causality="local"
      declaredType="Temperature"
      start="293.15"
    />
    <Float64 name="heat" valueReference="4" causality="output" unit="kilowatt" />
    <Float64 name="flow" valueReference="5" causality="output" unit="l/h" />
    <Float64 name="room.G" valueReference="6" causality="parameter" min="1" start="100" />
    <Float64 name="faultSeconds" valueReference="7" causality="parameter" start="0" />
    <Float64 name="clock" valueReference="8" causality="output" />
    <Int32 name="fault" valueReference="9" causality="parameter" start="0" />
    <Boolean name="window" valueReference="10" causality="input" start="false" />
    <String name="label" valueReference="11" causality="parameter">
      <Start value="" />
    </String>
  </ModelVariables>
</fmiModelDescription>
