Maximize
 profit: 150 solar + 170 wind + 90 battery + 60 insulation + 110 heat_pump + 25 lighting
Subject To
 budget: 90 solar + 120 wind + 60 battery + 40 insulation + 70 heat_pump + 20 lighting <= 230
 battery_needs_power: battery - solar - wind <= 0
 promise: battery = 1
Binary
 solar wind battery insulation heat_pump lighting
End
