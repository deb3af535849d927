#pragma once
int from_once = 1;
